import { customChecks } from '../../../checks/custom.js'
import { CHECKS } from '../../../checks/index.js'
import { isObject } from '../../../generate/descriptors/codec.js'
import { lookupOf } from '../../../generate/registry/lookup.js'
import { entriesOf, type Registry } from '../../../generate/registry/registry.js'
import { messageOf } from '../../../generate/shapes/errors.js'
import { valueAt } from '../../../reflect/graph/graph.js'
import { settled } from '../execute/await-promise.js'
import { note } from '../journal.js'
import type { Order, Reply } from '../protocol.js'
import { Executable } from './evaluate-bundle.js'

export async function readConfig({ config, bundle, variables }: Extract<Order, { config: string }>): Promise<Reply> {
  try {
    note('config', 20_000)
    Object.assign(process.env, variables)
    const found = valueAt(await settled(new Executable(bundle, config).instantiate().load(config), 20_000), ['default'])
    if (!isObject(found))
      return { is: 'config', error: 'its default export must be an object, such as `export default { runs: 500 }`' }
    const { registry, checks = [], ...options } = found
    const entryNames = registry === undefined ? [] : lookupOf(entriesOf(registry as Registry)).names
    const names = customChecks(checks, CHECKS, String).map(({ name }) => name)
    return {
      is: 'config',
      checks: names,
      entryNames,
      options: JSON.parse(JSON.stringify(options)) as Record<string, unknown>,
    }
  } catch (error) {
    return { is: 'config', error: messageOf(error) }
  }
}
