export { defineExtensionPoint, type ExtensionPoint } from './extension-point.js';
export { definePlugin, type Plugin, type PluginRegistry } from './plugin.js';
export { createRegistry, extensions, type InstalledPlugin, type Registry } from './registry.js';
export { singleCopyCheck } from './single-copy.js';
