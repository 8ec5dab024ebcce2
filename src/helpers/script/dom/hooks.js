// The functions that C calls, and those by which a module reaches one that imports it. Each is set by the module
// that has the job.
import {system} from 'placard:host';

export const hooks = {};
system.useHooks(hooks);
