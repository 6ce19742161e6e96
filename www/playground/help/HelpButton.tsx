// The button and the key that open Help, whose code is fetched when it is first opened.

import { useLayoutEffect, useState } from "preact/hooks";
import { isInField, KEYS } from "../../panels/keys.ts";
import type { Session } from "../../session/session.ts";

export function HelpButton({ session }: { session: Session }) {
  /** The module of the dialog, while the dialog is open. */
  const [opened, setOpened] = useState<typeof import("./Help.tsx") | null>(null);
  const open = () =>
    import("./Help.tsx").then(setOpened, () =>
      session.set({ notice: "Help could not be fetched. Check the connection, and reload." }),
    );
  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      if (event.key !== KEYS.help || isInField(event)) return;
      event.preventDefault();
      void open();
    };
    document.addEventListener("keydown", onKey);
    return () => document.removeEventListener("keydown", onKey);
  }, [session]);
  return (
    <>
      <button
        type="button"
        class="help-button"
        aria-label="Help"
        aria-haspopup="dialog"
        aria-keyshortcuts={KEYS.help}
        title={`How to read the picture, and the keys (${KEYS.help})`}
        onClick={open}
      >
        <span>Help</span>
      </button>
      {opened && <opened.Help connection={session.connection} onClose={() => setOpened(null)} />}
    </>
  );
}
