import { MarkupKind, type Hover, type HoverParams } from 'vscode-languageserver';
import type { Description, Explanation, Location } from '../engine.ts';
import { describeAt, type Context, type Described } from './context.ts';
import { Locator } from './locator.ts';
import { MARKDOWN, PLAIN_TEXT, type Markup } from './markup.ts';
import { OUTCOMES } from './outcomes.ts';
import type { Workspace } from './workspace.ts';

const LONGEST_LIST = 20;

export async function hover(context: Context, params: HoverParams): Promise<Hover | null> {
  const found = context.settings.hover && await describeAt(context, params);
  return found ? hoverOf(context, found, new Locator(context.workspace)) : null;
}

export function hoverOf(context: Context, { document, description }: Described, locator: Locator): Hover | null {
  if (!context.settings.hover) return null;
  const isMarkdown = context.editor.capabilities.textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown);
  const paragraphs = new HoverWriter(context.workspace, isMarkdown ? MARKDOWN : PLAIN_TEXT, locator).write(description);
  const value = paragraphs.filter(Boolean).join('\n\n');
  if (value === '') return null;
  return { contents: { kind: isMarkdown ? MarkupKind.Markdown : MarkupKind.PlainText, value }, range: document.rangeOf(description) };
}

type About<T> = Extract<Description, { about: T }>;
type Paragraphs = (string | undefined)[];

class HoverWriter {
  constructor(private readonly workspace: Workspace, private readonly markup: Markup, private readonly locator: Locator) {}

  write(description: Description): Paragraphs {
    switch (description.about) {
      case 'name': return this.name(description.explanation);
      case 'include': return this.include(description);
      case 'variable': return this.variable(description);
      case 'rule': return this.rule(description);
    }
  }

  private name({ name, kind, answer, reason, declaration, source, package: installed, tried, others }: Explanation): Paragraphs {
    const { code, prose } = this.markup;
    const attempts = tried.map(({ path, loader, outcome }) => `${this.path(path)}: ${OUTCOMES[outcome]} (${prose(loader)})`);
    return [
      `${kind} ${code(name)}${declaration ? ` in ${this.place(declaration)}` : ''}`,
      prose(reason) + (source ? ` See ${this.place(source)}.` : ''),
      installed && `Package ${code(installed.name)} ${prose(installed.version)}`,
      answer === 'yes' && tried.length < 2 ? undefined : list('Tried', attempts),
      list(declaration ? 'Also declared, but not loaded, in' : 'Declared in', others.map((other) => this.place(other))),
    ];
  }

  private include({ files, tried, unknown, variables }: About<'include'>): Paragraphs {
    const links = files.map((file) => this.path(file));
    const names = (heading: string, all: readonly string[] = []): string | undefined =>
      all.length === 0 ? undefined : `${heading} ${shorten(all.map((name) => this.markup.code(`$${name}`))).join(', ')}`;
    return [
      list(links.length === 1 ? 'Loads' : 'Loads one of', links),
      unknown && this.markup.prose(unknown),
      files.length === 0 ? list('No file is there. Tried', tried.map((path) => this.path(path))) : undefined,
      names('It needs', variables?.needs),
      names('It sets', variables?.sets),
      names('It leaves behind', variables?.leaks),
    ];
  }

  private variable({ name, assignments }: About<'variable'>): Paragraphs {
    const places = assignments.map(({ location, through }) =>
      this.place(location) + (through.length > 0 ? `, through ${through.map((site) => this.place(site)).join(' → ')}` : ''));
    return [list(`${this.markup.code(`$${name.replace(/^\$/, '')}`)} is set in`, places)];
  }

  private rule({ label, paths, classes }: About<'rule'>): Paragraphs {
    return [
      `${this.markup.code(label)} finds ${classes} ${classes === 1 ? 'class' : 'classes'}.`,
      list('It looks in', paths.map(({ path, exists }) => this.path(path) + (exists ? '' : ': missing'))),
    ];
  }

  /** A link, where there is a file to open. */
  private path(path: string): string {
    const label = this.workspace.labelOf(path);
    return this.workspace.host.kind(path) === 'file' ? this.markup.link(label, this.workspace.uriOf(path)) : this.markup.code(label);
  }

  private place(location: Location): string {
    const { uri, range } = this.locator.location(location);
    const line = range.start.line + 1;
    return this.markup.link(`${this.workspace.labelOf(location.file)}:${line}`, `${uri}#L${line}`);
  }
}

function list(heading: string, items: readonly string[]): string | undefined {
  if (items.length < 2) return items[0] && `${heading} ${items[0]}`;
  return [`${heading}:`, ...shorten(items).map((item) => `- ${item}`)].join('\n');
}

function shorten(items: readonly string[]): readonly string[] {
  return items.length <= LONGEST_LIST ? items : [...items.slice(0, LONGEST_LIST), `and ${items.length - LONGEST_LIST} more`];
}
