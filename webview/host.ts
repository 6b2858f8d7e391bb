/** The way to the extension, and to the memory that outlives the page while the panel is hidden. */
import type { SolutionView } from "../src/report/figures/solution-choice";
import { isToPanel, type FromPanel, type PanelSubject, type ToPanel } from "../src/report/panel-protocol";

export interface Memory {
  tab?: string;
  scroll?: number;
  /** By check: what the user has chosen. */
  solutions?: Record<number, Partial<SolutionView> & { open?: boolean }>;
}

/** The tab is the same for every spec, and the rest is kept for each. */
interface Stored {
  subject?: PanelSubject;
  tab?: string;
  /** By subject, as JSON. The one shown last comes last. */
  views?: Record<string, Memory>;
}

const MOST_VIEWS = 50;

const editor = acquireVsCodeApi<Stored>();
const stored = (): Stored => editor.getState() ?? {};

export function send(message: FromPanel): void {
  editor.postMessage(message);
}

export function listen(receive: (message: ToPanel) => void): void {
  window.addEventListener("message", ({ origin, data }) => {
    if (origin === window.origin && isToPanel(data)) receive(data);
  });
  send({ type: "ready" });
}

/** From now on, `recall` and `remember` concern this subject. */
export function turnTo(subject: PanelSubject | undefined): void {
  editor.setState({ ...stored(), subject });
}

export function recall(): Memory {
  const { subject, tab, views } = stored();
  return { ...views?.[JSON.stringify(subject)], tab };
}

export function remember(change: Memory): void {
  const { subject, views = {} } = stored();
  const { tab, ...view } = { ...recall(), ...change };
  const key = JSON.stringify(subject);
  const others = Object.entries(views).filter(([other]) => other !== key);
  editor.setState({ subject, tab, views: Object.fromEntries([...others, [key, view]].slice(-MOST_VIEWS)) });
}
