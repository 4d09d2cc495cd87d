// A small shipping module with three ordinary mistakes in it, for examples/fuzz.ts to find.

export interface Parcel {
  label: string
  /** @minimum 0.1 @maximum 70 */
  kilos: number
  zone: 'local' | 'national' | 'abroad'
}

const RATES: Record<string, number> = { local: 4, national: 7 }

export function heaviest(parcels: Parcel[]): Parcel {
  return parcels.reduce((a, b) => (a.kilos > b.kilos ? a : b))
}

export function baseRate(parcel: Parcel): number {
  return RATES[parcel.zone]
}

export function averageKilos(parcels: Parcel[]): number {
  return parcels.reduce((sum, { kilos }) => sum + kilos, 0) / parcels.length
}

export function trackingCode(parcel: Parcel, depot: string): string {
  if (!/^[a-z]{2,4}$/i.test(depot)) throw new RangeError('A depot has two to four letters')
  return `${depot.toUpperCase()}-${parcel.label.trim()}`
}
