// How a worker process tells its supervisor that a restart would not help. The cause is on stderr.
export const EXIT_UNREACHABLE = 69;
export const EXIT_UNFIT = 78;
