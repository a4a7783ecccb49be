import type { Block, BlockStore } from '@modeshare/bus';
import type { FromWorker } from './messages.js';

/** At most 64 MB. The draws of a fan-out all read the same inputs. */
const BLOCKS_KEPT = 256;

/** The store, as a worker reaches it: through its service, so that it needs no connection and no secret. */
export class ParentBlocks implements BlockStore {
  private readonly waiting = new Map<number, (block: Block | undefined) => void>();
  private readonly kept = new Map<string, Block>();
  private questions = 0;

  constructor(private readonly send: (message: FromWorker) => void) {}

  async get(id: string): Promise<Block | undefined> {
    const block = this.kept.get(id) ?? (await this.ask({ get: id }));
    this.kept.delete(id);
    if (block) this.kept.set(id, block);
    const [oldest] = this.kept.keys();
    if (this.kept.size > BLOCKS_KEPT) this.kept.delete(oldest);
    return block;
  }

  async put(block: Block): Promise<void> {
    await this.ask({ put: block });
  }

  hear(question: number, block: Block | undefined): void {
    this.waiting.get(question)?.(block);
    this.waiting.delete(question);
  }

  private ask(what: { get: string } | { put: Block }): Promise<Block | undefined> {
    const question = this.questions++;
    this.send({ question, ...what });
    return new Promise((resolve) => this.waiting.set(question, resolve));
  }
}
