import { execFileSync } from "node:child_process";
import { manifest, root, toolScript } from "./commands.mjs";

export const vsixName = `${manifest.name}-${manifest.version}.vsix`;

/** Builds the .vsix, as a plain `vsce package` does. Its page is not the README, whose relative links VS Code strips. */
export function packageExtension(path) {
  execFileSync(process.execPath, [toolScript("@vscode/vsce", "vsce"), "package", "--out", path], {
    cwd: root,
    stdio: "pipe",
    encoding: "utf8",
  });
}
