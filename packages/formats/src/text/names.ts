/** Numbers the later ones of names that are equal in any letter case. */
export function distinctNames(names: readonly string[]): string[] {
  const given = new Set(names.map((name) => name.toLowerCase()));
  const used = new Set<string>();
  return names.map((name) => {
    let candidate = name;
    const taken = (): boolean =>
      used.has(candidate.toLowerCase()) ||
      (candidate !== name && given.has(candidate.toLowerCase()));
    for (let n = 2; taken(); n++) candidate = `${name}_${n}`;
    used.add(candidate.toLowerCase());
    return candidate;
  });
}
