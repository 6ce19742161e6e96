// Trusted Types. A page that requires them takes the address of a script or a worker only from a policy.

interface Policy {
  createScriptURL(url: string): string;
}

declare const trustedTypes: { createPolicy(name: string, rules: Policy): Policy } | undefined;

/**
 * Makes a function that passes a URL to `use`, through the policy `name` if the page refuses a plain string. Only
 * URLs of Framewalk's own code may be given to that function.
 */
export function urlTruster(
  name: string,
): <Result>(url: string, use: (url: string) => Result) => Result {
  let policy: Policy | undefined;
  return (url, use) => {
    try {
      return use(policy?.createScriptURL(url) ?? url);
    } catch (error) {
      if (policy || !(error instanceof TypeError) || typeof trustedTypes === "undefined")
        throw error;
    }
    try {
      policy = trustedTypes.createPolicy(name, { createScriptURL: (own) => own });
    } catch (cause) {
      throw new Error(`the page's Content-Security-Policy must allow trusted-types ${name}`, {
        cause,
      });
    }
    return use(policy.createScriptURL(url));
  };
}
