export interface Notice {
  kind: 'info' | 'error';
  message: string;
  details: string[];
}

const SHOWN_MS = 4000;

class Notices {
  list = $state.raw<Notice[]>([]);

  /** A plain confirmation goes by itself. What has to be read stays. */
  show(kind: Notice['kind'], message: string, details: string[] = []): void {
    const notice = { kind, message, details };
    this.list = [...this.list.filter((each) => each.message !== message).slice(-2), notice];
    if (kind === 'info' && !details.length) setTimeout(() => this.dismiss(notice), SHOWN_MS);
  }

  dismiss(notice: Notice): void {
    this.list = this.list.filter((each) => each !== notice);
  }
}

export const notices = new Notices();

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Does the work, and tells the user if it fails. */
export async function attempt(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    notices.show('error', messageOf(error));
  }
}
