// The text that each file has now, in the editor or on the disk.
import { stat } from "node:fs/promises";
import type { SpecDocument } from "../../language/types";
import { createHost, UnreadableFile } from "../../spec/host";
import { entryForFile, fileKey, isSameFile } from "../../spec/same-file";
import type { Sources } from "./results";

/** A spec whose text the editor holds. It may go on holding it for minutes after the last tab is closed. */
export interface OpenFile {
  file: string;
  isDirty: boolean;
  hasTab: boolean;
  getText(): string;
}

interface Content {
  /** Empty if it cannot be read, as among a report's sources. */
  text: string;
  fault?: string;
}

interface DiskFile extends Content {
  exists: boolean;
  /** While it stays the same, the file is not read again. */
  stamp?: string;
}

/** FAT keeps times to 2 s, so a file written more recently may be written again under the same time. */
const COARSEST_CLOCK_MILLISECONDS = 2500;

function contentOf(file: string, unsaved?: Record<string, string>): Content {
  try {
    return { text: createHost(unsaved).readText(file) };
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    return { text: "", fault: error.message };
  }
}

export class Texts {
  private readonly disk = new Map<string, DiskFile>();

  constructor(private readonly openFiles: () => OpenFile[]) {}

  hasTab(file: string): boolean {
    return this.openFiles().some((open) => open.hasTab && isSameFile(open.file, file));
  }

  /** As of the last `reread`. */
  isMissing(file: string): boolean {
    return this.disk.get(fileKey(file))?.exists === false;
  }

  /**
   * A spec is read as its tab shows it. A file that it extends is read from the disk unless it has unsaved changes,
   * because the editor keeps the old text of a file that is deleted, or changed outside the workspace.
   */
  documentOf(file: string): SpecDocument {
    const counted = this.openFiles().filter((open) => open.isDirty || (open.hasTab && isSameFile(open.file, file)));
    return { file, unsaved: Object.fromEntries(counted.map((open) => [open.file, open.getText()])) };
  }

  /** Whether any of a spec's sources, of which the first is the spec itself, has another text now. */
  differFrom(sources: Sources): boolean {
    const { unsaved } = this.documentOf(sources[0].file);
    return sources.some(({ file, text }) => {
      const typed = entryForFile(unsaved, file);
      const now = typed === undefined ? this.disk.get(fileKey(file)) : contentOf(file, { [file]: typed });
      return now !== undefined && now.text !== text;
    });
  }

  /** Looks at these files on the disk, and gives those that have changed since the last look. */
  async reread(files: Iterable<string>): Promise<string[]> {
    const distinct = [...new Set(files)];
    const changed = await Promise.all(distinct.map((file) => this.rereadFile(file)));
    return distinct.filter((_, index) => changed[index]);
  }

  private async rereadFile(file: string): Promise<boolean> {
    const status = await stat(file).catch(() => undefined);
    const isSettled = status && Date.now() - status.mtimeMs > COARSEST_CLOCK_MILLISECONDS;
    const stamp = isSettled ? [status.ino, status.size, status.mtimeMs, status.ctimeMs].join() : undefined;
    const last = this.disk.get(fileKey(file));
    if (stamp !== undefined && stamp === last?.stamp) return false;
    const now = { ...contentOf(file), exists: status !== undefined, stamp };
    this.disk.set(fileKey(file), now);
    return last !== undefined && (last.text !== now.text || last.fault !== now.fault || last.exists !== now.exists);
  }
}
