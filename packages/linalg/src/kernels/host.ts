// What the kernels call outside themselves; assembly/host.ts is its twin.
export { checkpoint } from '@alm/core';
