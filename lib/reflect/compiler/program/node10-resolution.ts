import type { API, ModuleResolver } from 'typescript/sync'

const isTyped = (file: string | undefined): boolean => file !== undefined && !/\.[cm]?jsx?$/.test(file)

/**
 * Finds a package's types as `node10` does, whatever its `exports` hide. Where that finds none, `exports` count after
 * all: such a project still runs, under a tool that checks no types. The caller disposes of what is added to `opened`.
 */
export function oldResolver(api: API, options: Record<string, unknown>, opened: { dispose(): void }[]): ModuleResolver {
  const old = api.createModuleResolver({ ...options, resolvePackageJsonExports: false })
  const modern = api.createModuleResolver(options)
  const either = api.createModuleResolver(options, {
    resolveModuleName: (name, folder, mode, { snapshot }) => {
      const by = (resolver: ModuleResolver) =>
        resolver.resolveModuleName(name, folder, mode, { snapshot }).resolvedModule
      const found = by(old)
      return isTyped(found?.resolvedFileName) ? found : (by(modern) ?? found)
    },
  })
  opened.push(old, modern, either)
  return either
}
