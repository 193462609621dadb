import { resolve } from 'node:path';
import { SyntaxKind } from 'typescript/ast';
import { API, SymbolFlags } from 'typescript/sync';

const TYPES_FOLDER = resolve('dist/types').replaceAll('\\', '/');
const DECLARED = SymbolFlags.Interface | SymbolFlags.TypeAlias | SymbolFlags.Class | SymbolFlags.Function;

const withoutComments = (text: string) =>
  text
    .replace(/\/\*\*.*?\*\//gs, '')
    .replace(/^(\s*)(export )?(declare )?/, '')
    .replace(/import\("[^"]*"\)\./g, '')
    .replace(/\breadonly (?=[\w'"]+\??:)/g, '')
    .replace(/\n\s*(#private;)?(?=\n)/g, '');

/** The published declarations of each entry point's exports, and of all our types that those lead to. */
export function publishedDeclarations(entryPoints: Record<string, string>): string {
  const api = new API({ cwd: process.cwd() });
  try {
    const files = Object.values(entryPoints).map((file) => resolve(file));
    const program = api.createProgram(files, { types: [], skipLibCheck: true });
    const { checker } = program.getProject();
    const original = (symbol) =>
      symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const ownNodes = (symbol) =>
      symbol.declarations
        .filter(({ path }) => path.toLowerCase().startsWith(TYPES_FOLDER.toLowerCase()))
        .map((handle) => handle.resolve());
    const textOf = (symbol) =>
      ownNodes(symbol)
        .map(
          (node) => (symbol.flags & SymbolFlags.Variable ? 'const ' : '') + withoutComments(node.getText()),
        )
        .sort()
        .join('\n');

    const reached = new Set();
    const sections = Object.keys(entryPoints).map((name, i) => {
      const exports = checker.getExportsOfModule(
        checker.getSymbolAtLocation(program.getSourceFile(files[i])),
      );
      const texts = exports.map((exported) => {
        const symbol = original(exported);
        // The blocks have a snapshot of their own.
        if (symbol.flags & SymbolFlags.ValueModule) return [exported.name, `namespace ${exported.name}`];
        reached.add(symbol);
        return [exported.name, textOf(symbol)];
      });
      return section(name, texts);
    });

    const exported = new Set(reached);
    const follow = (node) => {
      const found = node.kind === SyntaxKind.Identifier && checker.getSymbolAtLocation(node);
      const symbol = found && original(found);
      const isDeclared = symbol && symbol.flags & (DECLARED | SymbolFlags.BlockScopedVariable);
      if (isDeclared && ownNodes(symbol).length > 0) reached.add(symbol);
      node.forEachChild(follow);
    };
    for (const symbol of reached) ownNodes(symbol).forEach(follow);
    const unnamed = [...reached].filter((symbol) => !exported.has(symbol));
    const texts = unnamed.map((symbol) => [symbol.name, textOf(symbol)]);
    return [...sections, section('Not exported by name, but reached through the exports', texts)].join('\n');
  } finally {
    api.close();
  }
}

function section(title: string, texts: string[][]): string {
  const sorted = texts.toSorted((a, b) => (a.join() < b.join() ? -1 : 1));
  return `# ${title}\n\n${sorted.map(([, text]) => text).join('\n')}\n`;
}
