/** The real time, whatever the code under test is shown. */
export const now: () => number = performance.now.bind(performance)
