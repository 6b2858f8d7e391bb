/**
 * A spec under test/specs says what should become of it, in lines of this form:
 *
 *     // expect lint|verify VERDICT[|VERDICT] [WISH]...
 *
 * | CODE, ?CODE, !CODE        | must, may, must not be reported                                 |
 * | order=S,T stability=KIND  | what analysis finds                                             |
 * | at=TEXT, on="TEXT"        | the first error underlines exactly TEXT, or some of it          |
 * | says="…", never="…"       | some message matches the pattern; no message or fix's title does |
 * | mendable                  | the file passes after the first fix of its first error          |
 */
export interface Expectation {
  command: string;
  verdicts: string[];
  required: string[];
  allowed: string[];
  forbidden: string[];
  isMendable: boolean;
  facts: Record<string, string>;
}

export function expectationsOf(text: string): Expectation[] {
  return [...text.matchAll(/^\/\/ expect (.+)$/gm)].map(([, line]) => {
    const [command, verdicts, ...words] = line.match(/(?:[^\s"]|"[^"]*")+/g)!;
    const codes = words.filter((word) => !word.includes("=") && word !== "mendable");
    const marked = (mark: string) => codes.filter((code) => code.startsWith(mark)).map((code) => code.slice(1));
    const required = codes.filter((code) => /^\w/.test(code));
    // The quotes of `at` are part of the text underlined.
    const facts = words
      .map((word) => (/^(at)=(.*)$/.exec(word) ?? /^(\w+)="?(.*?)"?$/.exec(word))?.slice(1))
      .filter((fact) => fact !== undefined);
    return {
      command,
      verdicts: verdicts.split("|"),
      required,
      allowed: [...required, ...marked("?")],
      forbidden: marked("!"),
      isMendable: words.includes("mendable"),
      facts: Object.fromEntries(facts),
    };
  });
}
