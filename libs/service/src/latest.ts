/** Hands a slow reader the newest of a changing value, skipping those that it was too late for. */
export class Latest<T> {
  private value: T | undefined;
  private wake: (() => void) | undefined;

  set(value: T): void {
    this.value = value;
    this.wake?.();
  }

  /** The newest unread value, waiting for one if need be; nothing after `timeoutMs` or an abort. */
  async next(timeoutMs: number, signal: AbortSignal): Promise<T | undefined> {
    if (this.value === undefined && !signal.aborted) {
      await new Promise<void>((resolve) => {
        const wake = (): void => {
          clearTimeout(timer);
          signal.removeEventListener('abort', wake);
          resolve();
        };
        const timer = setTimeout(wake, timeoutMs);
        signal.addEventListener('abort', wake);
        this.wake = wake;
      });
    }
    const { value } = this;
    this.value = undefined;
    return value;
  }
}
