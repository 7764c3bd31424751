/** What has been seen in the page and its workers. */
export interface Seen {
  readonly complaints: string[];
  workers: number;
  /** The functions of WebAssembly instances that workers have called. */
  readonly kernels: string[];
}

/** Runs before the app. Drivers cannot look into a worker, so each worker's script gets a first line that reports. */
export function probe(): void {
  const seen: Seen = { complaints: [], workers: 0, kernels: [] };
  Object.assign(window, { seen });
  addEventListener('error', ({ message }) => seen.complaints.push(message));
  addEventListener('unhandledrejection', ({ reason }) => seen.complaints.push(String(reason)));
  addEventListener('securitypolicyviolation', (event) =>
    seen.complaints.push(`${event.violatedDirective} ${event.blockedURI}`),
  );

  function inWorker(): void {
    WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
      construct(Instance, [module, imports]) {
        const exports = { ...new Instance(module, imports).exports };
        for (const [kernel, original] of Object.entries(exports)) {
          if (typeof original !== 'function') continue;
          let told = false;
          exports[kernel] = (...numbers: number[]) => {
            if (!told) postMessage({ kernel });
            told = true;
            return original(...numbers);
          };
        }
        return { exports };
      },
    });
  }
  window.Blob = new Proxy(Blob, {
    construct: (Original, [parts, options]) =>
      new Original(/javascript/.test(options?.type) ? [`(${inWorker})();`, ...parts] : parts, options),
  });
  window.Worker = new Proxy(Worker, {
    construct(Original, [url, options]) {
      const worker = new Original(url, options);
      seen.workers += String(url).startsWith('blob:') ? 1 : 0;
      worker.addEventListener('error', ({ message }) => seen.complaints.push(`worker: ${message}`));
      worker.addEventListener('message', (event) => {
        if (!event.data.kernel) return;
        seen.kernels.push(event.data.kernel);
        event.stopImmediatePropagation();
      });
      return worker;
    },
  });
}
