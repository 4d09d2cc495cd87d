export function rate(kilos: number): number {
  if (kilos <= 30) return 4
  return 9
}
