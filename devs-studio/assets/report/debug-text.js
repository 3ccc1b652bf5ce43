// Taking Rust's `Debug` text of a state apart.

/**
 * The fields of `Name { a: 1, b: [2, 3] }`. Any other text is one field without a name.
 * @param {string} text
 * @returns {Map<string, string>}
 */
export function fieldsOf(text) {
  const whole = new Map([["", text]]);
  const inner = /^[^\s"({[]+ \{ (.*) \}$/s.exec(text)?.[1];
  if (inner === undefined) return whole;
  const fields = new Map();
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of `${inner},`.matchAll(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)'|[()[\]{},]/gs)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    else if (token === "," && depth === 0) {
      const part = inner.slice(start, index).trim();
      const field = /^([^\s:]+): (.*)$/s.exec(part);
      if (field) fields.set(field[1], field[2]);
      else if (part !== "..") return whole;
      start = index + 1;
    }
  }
  return start > inner.length ? fields : whole;
}

/**
 * @param {[string, string]} field
 */
export function fieldText([name, value]) {
  return name ? `${name}: ${value}` : value;
}
