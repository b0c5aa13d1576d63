export interface CodeBlock {
  readonly language: string;
  readonly text: string;
  readonly line: number;
}

const FENCED = /^( *)```(\w*).*\n([^]*?)^ *```$/gm;

export function codeBlocks(page: string): CodeBlock[] {
  return [...page.matchAll(FENCED)].map(({ 1: margin, 2: language, 3: text, index }) => ({
    language,
    text: text.replace(new RegExp(`^${margin}`, 'gm'), ''),
    line: page.slice(0, index).split('\n').length,
  }));
}

/** The `$ ` lines of a terminal session, each with the lines that follow it. */
export function commandsOf(session: string): { command: string; output: string }[] {
  const entries = session.split(/^\$ /m).slice(1);
  return entries.map((entry) => {
    const [command] = /^(?:.*\\\n)*.*/.exec(entry);
    return { command, output: entry.slice(command.length + 1) };
  });
}

/** The targets of links and pictures, but for those on the web. */
export function localLinks(page: string): string[] {
  const prose = page.replace(FENCED, '').replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/\]\(([^)\s]+)\)/g)]
    .map((match) => match[1])
    .filter((link) => !/^\w+:/.test(link));
}

/** The anchors that GitHub gives to the headings. */
export function anchorsOf(page: string): string[] {
  const headings = page.replace(FENCED, '').match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}
