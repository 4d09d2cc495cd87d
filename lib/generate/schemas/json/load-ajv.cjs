// Only `require` can load a module late and synchronously, in Node, in Jest and in a bundle alike. So this file is
// CommonJS, and the build keeps it apart from the ES modules.

module.exports = {
  draft4: () => require('ajv-draft-04').default,
  draft7: () => require('ajv').Ajv,
  draft2019: () => require('ajv/dist/2019.js').Ajv2019,
  draft2020: () => require('ajv/dist/2020.js').Ajv2020,
  formats: () => require('ajv-formats').default,
}
