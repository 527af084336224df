/** Names come from files, and a control character in one could rewrite the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

export function print(lines: readonly string[]): void {
  process.stdout.write(`${printable(lines.join('\n'))}\n`);
}

export function printJson(value: object): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

export function printError(message: string): void {
  process.stderr.write(`gridwright: ${printable(message)}\n`);
}

/** One line that rewrites itself, on a terminal only. Empty text clears it. */
export function showStatus(text: string): void {
  const { stderr } = process;
  if (stderr.isTTY) stderr.write(`\r\x1b[K${printable(text).slice(0, (stderr.columns || 80) - 1)}`);
}

/** Launchers pass on a Ctrl-C that the terminal has already sent, so repeats within this time are one. */
const REPEAT_MS = 1000;

/** The first Ctrl-C asks for an orderly end. A later one ends the process at once. */
export function onInterrupt(stop: () => void): void {
  let firstAt: number | null = null;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => {
      if (firstAt === null) {
        firstAt = Date.now();
        stop();
      } else if (Date.now() - firstAt > REPEAT_MS) process.exit(130);
    });
}
