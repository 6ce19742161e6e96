import type { Calculator } from "../../proof/check/oracle.ts";
import type { Session } from "../../session/session.ts";

/** A calculator for the proof checker that runs in the session's worker. */
export function calculatorOf(session: Session, dialect: string): Calculator {
  return async (calls) => {
    const channel = session.connection.open();
    const answers = await channel.call("calculate", { calls, dialect });
    channel.close();
    return answers ?? [];
  };
}
