import { arbitype } from 'arbitype/vite'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  plugins: [arbitype()],
  test: {
    include: ['test/**/*.test.ts', 'examples/**/*.test.ts'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
  },
})
