// What the kernels import into WebAssembly; it takes the place of src/kernels/host.ts.

/** Throws if the solve at work must end. */
export declare function checkpoint(): void;
