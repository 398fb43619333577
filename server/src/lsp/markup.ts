/** Writes a hover in one format. Whatever comes from the workspace goes through one of these, and so stays text. */
export interface Markup {
  /** A sentence, in which names may stand in backticks. */
  prose(text: string): string;
  code(text: string): string;
  link(label: string, uri: string): string;
}

export const PLAIN_TEXT: Markup = { prose: oneLine, code: oneLine, link: oneLine };

export const MARKDOWN: Markup = {
  prose: (text) => text.split(/(?<!`)`([^`]+)`(?!`)/).map((part, index) => (index % 2 === 1 ? code(part) : escape(part))).join(''),
  code,
  link: (label, uri) => `[${escape(label)}](${uri.replace(/[()<>\s\\]/g, percentEncode)})`,
};

function code(text: string): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
  const fence = '`'.repeat(longestRun + 1);
  return longestRun > 0 ? `${fence} ${oneLine(text)} ${fence}` : fence + oneLine(text) + fence;
}

/** Markdown makes links of bare addresses too. */
function escape(text: string): string {
  return oneLine(text).replace(/[\\`*_[\]<>&~|!#$@]|:(?=\/\/)|(?<=www)\.|^[-+=]/gi, '\\$&');
}

function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');
}

function percentEncode(character: string): string {
  return [...Buffer.from(character)].map((byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');
}
