// How a worker process tells its supervisor why it ends. The details are on stderr. Any other code
// but 0 means that it cannot work here, as with another version or a broken installation.
export const EXIT_UNREACHABLE = 69;
export const EXIT_CRASHED = 70;
