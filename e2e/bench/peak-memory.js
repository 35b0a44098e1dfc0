// Loaded in front of the command line. Prints its peak memory, last on standard error.
process.on('exit', () => console.error(JSON.stringify({ peakKib: process.resourceUsage().maxRSS })));
