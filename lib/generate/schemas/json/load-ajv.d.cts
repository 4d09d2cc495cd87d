import type { Ajv, Options } from 'ajv'

declare const load: Record<`draft${4 | 7 | 2019 | 2020}`, () => new (options: Options) => Ajv> & {
  formats: () => (ajv: Ajv) => Ajv
}

export = load
