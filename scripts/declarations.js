// Reads the package's built declarations, which are what users' editors and compilers see.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';

// Importing it would first have Node scan all 9 MB for the names that it exports.
export const ts = createRequire(import.meta.url)('typescript');

const { Alias, Class, Interface, TypeAlias, Variable } = ts.SymbolFlags;
const NAMED_TYPE = Class | Interface | TypeAlias;

/** The entry points of the package at `root`, each with its exports by name, and all that those reach. */
export function loadDeclarations(root) {
  const { name, exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const paths = Object.entries(exports).filter(([, { types }]) => types);
  const files = paths.map(([, { types }]) => resolve(root, types));
  // Only names within the package are looked up, so the standard library need not be loaded.
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const target = (symbol) => (symbol && symbol.flags & Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const symbolAt = (node) => target(checker.getSymbolAtLocation(node));
  const isOwn = (node) => resolve(node.getSourceFile().fileName).startsWith(resolve(root, 'dist'));

  const entries = paths.map(([subpath, { default: code }], index) => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(files[index])));
    return {
      specifier: name + subpath.slice(1),
      file: resolve(root, code),
      exports: new Map(exported.map((symbol) => [symbol.name, target(symbol)])),
    };
  });

  /** The public members of a class, with those that it inherits from the package's own classes. */
  function membersOf(node) {
    const isPrivate = (member) =>
      ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier ||
      (member.name && ts.isPrivateIdentifier(member.name));
    const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    const parent = base && symbolAt(base.expression)?.declarations?.find(ts.isClassDeclaration);
    const members = node.members.filter((member) => !isPrivate(member));
    if (!parent || !isOwn(parent)) return { members, outsideBase: base };
    const inherited = membersOf(parent);
    const names = new Set(members.map(memberName));
    return { ...inherited, members: [...members, ...inherited.members.filter((each) => !names.has(memberName(each)))] };
  }

  const reached = new Set(entries.flatMap((entry) => [...entry.exports.values()]));
  function visit(node) {
    const symbol = ts.isIdentifier(node) ? symbolAt(node) : undefined;
    const isNamed = symbol?.flags & (NAMED_TYPE | Variable);
    if (isNamed && symbol.declarations?.every((each) => isTopLevel(each) && isOwn(each))) reached.add(symbol);
    if (ts.isClassDeclaration(node)) membersOf(node).members.forEach(visit);
    else ts.forEachChild(node, visit);
  }
  for (const symbol of reached) symbol.declarations.forEach(visit);
  return { entries, reached, membersOf };
}

const isTopLevel = (node) =>
  ts.isSourceFile(node.parent) || ts.isModuleBlock(node.parent) || ts.isVariableDeclaration(node);

export const memberName = (member) => member.name?.getText() ?? 'constructor';
