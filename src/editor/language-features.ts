import * as vscode from "vscode";
import type { Engine } from "../jobs/engine";
import { TOKEN_MODIFIERS, TOKEN_TYPES, type Completion, type OutlineItem } from "../language/types";
import { rangeOfStretch, SPEC_SELECTOR, specDocument } from "./documents";

const { CompletionItemKind, SymbolKind, languages } = vscode;

const COMPLETION_KINDS: Record<Completion["kind"], vscode.CompletionItemKind> = {
  field: CompletionItemKind.Field,
  constant: CompletionItemKind.Constant,
  variable: CompletionItemKind.Variable,
  function: CompletionItemKind.Function,
  module: CompletionItemKind.Module,
  file: CompletionItemKind.File,
};

const SYMBOL_KINDS: Record<OutlineItem["kind"], vscode.SymbolKind> = {
  module: SymbolKind.Module,
  namespace: SymbolKind.Namespace,
  field: SymbolKind.Field,
  constant: SymbolKind.Constant,
  function: SymbolKind.Function,
  event: SymbolKind.Event,
};

const markdown = (text: string | undefined) => (text ? new vscode.MarkdownString(text) : undefined);

/** The arguments of a request about the cursor's place. */
function at(document: vscode.TextDocument, position: vscode.Position) {
  return [specDocument(document.uri), document.offsetAt(position)] as const;
}

function colours(engine: Engine): vscode.Disposable {
  const legend = new vscode.SemanticTokensLegend([...TOKEN_TYPES], [...TOKEN_MODIFIERS]);
  const provider: vscode.DocumentSemanticTokensProvider = {
    async provideDocumentSemanticTokens(document) {
      const { version } = document;
      const tokens = await engine.ask("semanticTokens", specDocument(document.uri));
      // Giving nothing would wipe the colours; this keeps them until the editor asks again.
      if (!tokens || version !== document.version) throw new vscode.CancellationError();
      const builder = new vscode.SemanticTokensBuilder(legend);
      for (const token of tokens) builder.push(rangeOfStretch(document, token), token.type, token.modifiers);
      return builder.build();
    },
  };
  return languages.registerDocumentSemanticTokensProvider(SPEC_SELECTOR, provider, legend);
}

function completions(engine: Engine): vscode.Disposable {
  const provider: vscode.CompletionItemProvider = {
    async provideCompletionItems(document, position) {
      const found = await engine.ask("completions", ...at(document, position));
      return found?.map(({ label, kind, detail, documentation, snippet, sortText, ...stretch }) => ({
        label: { label, description: detail },
        kind: COMPLETION_KINDS[kind],
        documentation: markdown(documentation),
        insertText: snippet ? new vscode.SnippetString(snippet) : label,
        sortText,
        range: rangeOfStretch(document, stretch),
      }));
    },
  };
  return languages.registerCompletionItemProvider(SPEC_SELECTOR, provider, '"');
}

function signatures(engine: Engine): vscode.Disposable {
  const provider: vscode.SignatureHelpProvider = {
    async provideSignatureHelp(document, position) {
      const found = await engine.ask("signature", ...at(document, position));
      if (!found) return undefined;
      const signature = new vscode.SignatureInformation(found.label, markdown(found.documentation));
      signature.parameters = found.parameters.map((stretch) => new vscode.ParameterInformation(stretch));
      return { signatures: [signature], activeSignature: 0, activeParameter: found.activeParameter };
    },
  };
  return languages.registerSignatureHelpProvider(SPEC_SELECTOR, provider, "(", ",");
}

function hovers(engine: Engine): vscode.Disposable {
  return languages.registerHoverProvider(SPEC_SELECTOR, {
    async provideHover(document, position) {
      const found = await engine.ask("hover", ...at(document, position));
      return found && new vscode.Hover(new vscode.MarkdownString(found.markdown), rangeOfStretch(document, found));
    },
  });
}

function definitions(engine: Engine): vscode.Disposable {
  return languages.registerDefinitionProvider(SPEC_SELECTOR, {
    async provideDefinition(document, position) {
      const found = await engine.ask("definition", ...at(document, position));
      if (!found) return undefined;
      const { file, start, end, origin } = found;
      const targetRange = new vscode.Range(start.line, start.character, end.line, end.character);
      return [
        { targetUri: vscode.Uri.file(file), targetRange, originSelectionRange: rangeOfStretch(document, origin) },
      ];
    },
  });
}

function toSymbol(document: vscode.TextDocument, item: OutlineItem): vscode.DocumentSymbol {
  const selection = rangeOfStretch(document, item.selection);
  const whole = rangeOfStretch(document, item).union(selection);
  const symbol = new vscode.DocumentSymbol(
    item.name.trim() || '""',
    item.detail,
    SYMBOL_KINDS[item.kind],
    whole,
    selection,
  );
  symbol.children = item.children.map((child) => toSymbol(document, child));
  return symbol;
}

function outline(engine: Engine): vscode.Disposable {
  const provider: vscode.DocumentSymbolProvider = {
    async provideDocumentSymbols(document) {
      const items = await engine.ask("outline", specDocument(document.uri));
      return items?.map((item) => toSymbol(document, item));
    },
  };
  return languages.registerDocumentSymbolProvider(SPEC_SELECTOR, provider, { label: "NLS" });
}

/** Puts the language service's answers, which a worker computes, into the editor's terms. */
export function registerLanguageFeatures(engine: Engine): vscode.Disposable {
  const features = [colours, completions, signatures, hovers, definitions, outline];
  return vscode.Disposable.from(...features.map((register) => register(engine)));
}
