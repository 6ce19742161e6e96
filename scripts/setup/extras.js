// Installs the large programs that only `npm test -- --all` needs: TeX, Firefox, WebKit and
// the tools of the recipes.

import { join } from "node:path";
import { findProgram, outputOf, root, ScriptError } from "./commands.js";
import { hasApt, installDebian } from "./debian.js";
import { ensurePackages } from "./packages.js";

/** @param {string} file */
const texHas = (file) => outputOf("kpsewhich", [file]) !== undefined;

/** The path of Firefox, if it is installed. */
export const findFirefox = () => findProgram("firefox-esr") ?? findProgram("firefox");

/** @type {{ name: string, isPresent(): unknown, packages: string[] }[]} */
const EXTRAS = [
  {
    name: "pdflatex with TikZ, bussproofs and Beamer",
    isPresent: () =>
      findProgram("pdflatex") && ["tikz.sty", "bussproofs.sty", "beamer.cls"].every(texHas),
    packages: ["texlive-pictures", "texlive-science", "texlive-latex-recommended"],
  },
  { name: "Firefox", isPresent: findFirefox, packages: ["firefox-esr"] },
  {
    name: "WebKitGTK's driver and a virtual display",
    isPresent: () => findProgram("WebKitWebDriver") && findProgram("Xvfb"),
    packages: ["webkit2gtk-driver", "xvfb"],
  },
  { name: "pandoc", isPresent: () => findProgram("pandoc"), packages: ["pandoc"] },
  { name: "Scribble", isPresent: () => findProgram("scribble"), packages: ["racket"] },
];

/** Installs those that are missing, and fails if one is still missing afterwards. */
export function ensureExtras() {
  ensurePackages(join(root, "tests/recipes/built"));
  for (const { name, isPresent, packages } of EXTRAS) {
    if (isPresent()) continue;
    if (hasApt()) installDebian(packages, name);
    if (!isPresent()) {
      throw new ScriptError(`${name} could not be installed (on Debian: ${packages.join(", ")})`);
    }
  }
}
