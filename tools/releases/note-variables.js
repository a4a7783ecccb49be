// Loaded into a command, this lists the variables that it looks for and does not find.
import { appendFileSync } from 'node:fs';

const list = process.env.VARIABLES_LOOKED_FOR;
const note = (variables, name) => {
  if (typeof name === 'string' && !(name in variables)) appendFileSync(list, `${name}\n`);
};

process.env = new Proxy(process.env, {
  get: (variables, name) => (note(variables, name), variables[name]),
  has: (variables, name) => (note(variables, name), name in variables),
  set: (variables, name, value) => Reflect.set(variables, name, value),
});
