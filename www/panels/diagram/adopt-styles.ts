// Constructed style sheets: they load with their view, work in a shadow root, and need no permission
// from a Content-Security-Policy.

const sheets = new Map<string, CSSStyleSheet>();

/** Gives these rules to the document or shadow root that holds `node`, once. */
export function adoptStyles(node: Node, rules: string): void {
  const top = node.getRootNode();
  const root = top instanceof ShadowRoot ? top : document;
  let sheet = sheets.get(rules);
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(rules);
    sheets.set(rules, sheet);
  }
  if (!root.adoptedStyleSheets.includes(sheet)) {
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  }
}
