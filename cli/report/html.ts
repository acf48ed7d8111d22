import { harmless } from '../../parity/text/words.js';

/** Text that is known to be markup. Every plain string is escaped on its way into a page. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

const escaped = (text: string): string =>
  harmless(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === undefined) return '';
  return typeof content === 'object' ? content.map(sourceOf).join('') : escaped(String(content));
}

/** A value may stand between tags or inside a quoted attribute, and nowhere else. */
export function html(parts: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return new Markup(parts.map((part, index) => part + sourceOf(values[index])).join(''));
}
