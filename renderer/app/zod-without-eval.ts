// zod would try `new Function` once, which the content security policy reports. Its global setting, made
// before any schema loads, stops that without putting zod itself on the start-up path.
Object.assign(globalThis, { __zod_globalConfig: { jitless: true } });
