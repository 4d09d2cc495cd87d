export { type FillOptions, type Seeder, seeder, type SeederOptions } from './database/seeder.js'
