import { type Block, type Heap, sharedHeap } from './heap.js';

let abandoned: FinalizationRegistry<Block[]> | undefined;

function releaseAll(blocks: Block[]): void {
  for (let block = blocks.pop(); block; block = blocks.pop()) sharedHeap().release(block);
}

/** Holds blocks of the heap until it is disposed or collected. */
export class HeapOwner {
  protected readonly heap: Heap = sharedHeap();
  /** None once disposed. */
  protected readonly blocks: Block[] = [];

  constructor() {
    (abandoned ??= new FinalizationRegistry(releaseAll)).register(this, this.blocks, this);
  }

  /** Gives the memory back for reuse at once. The object cannot be used again. */
  dispose(): void {
    abandoned?.unregister(this);
    releaseAll(this.blocks);
  }

  protected allocate(length: number): number {
    const block = this.heap.allocate(length);
    this.blocks.push(block);
    return block.at;
  }

  protected checkLive(): void {
    if (this.blocks.length === 0) throw new Error('the solver has been disposed');
  }

  protected disposeOnError<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      this.dispose();
      throw error;
    }
  }
}
