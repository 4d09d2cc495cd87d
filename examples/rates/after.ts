// A tidier before.ts, which charges more for one weight.
export const rate = (kilos: number): number => (kilos < 30 ? 4 : 9)
