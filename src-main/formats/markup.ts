/** HTML or SVG that is safe to put in a document. All else that goes into `markup` is text. */
export class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

/** XML allows none of these, not even as a reference. */
const ILLEGAL = /[^\P{Cc}\n\t]|\p{Cs}|[\uFFFE\uFFFF]/gu;

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === 'number') return String(Number(content.toFixed(2)));
  if (typeof content === 'string')
    return content.replace(ILLEGAL, ' ').replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return content ? content.map(sourceOf).join('') : '';
}

/** A template whose strings are escaped, and whose numbers are coordinates. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.reduce((source, part, at) => source + sourceOf(contents[at - 1]) + part));
}
