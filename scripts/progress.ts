/** One line on a terminal that shows how far long work has come. Quick work, and any run without a terminal, shows nothing. */
const QUIET_MILLISECONDS = 300;
const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = "\r\u001b[K";

let isShown = false;
let drawnAt = 0;

export function showProgress(text: string): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(CLEAR_LINE + text);
  isShown = true;
}

export function clearProgress(): void {
  if (isShown) process.stderr.write(CLEAR_LINE);
  isShown = false;
}

export function progressOf(work: string): (done: number, total: number) => void {
  const startedAt = performance.now();
  return (done, total) => {
    const now = performance.now();
    if (now - startedAt < QUIET_MILLISECONDS || now - drawnAt < REDRAW_MILLISECONDS) return;
    drawnAt = now;
    showProgress(`${work}: ${Math.floor((100 * done) / total)}%`);
  };
}

/** Names the next step, if the work so far was long enough to show. */
export function nextStep(text: string): void {
  if (isShown) showProgress(text);
}
