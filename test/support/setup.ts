import fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.HSMIX_TEST_SEED ?? 1) });
