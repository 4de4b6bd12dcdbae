/** Letters and digits alone, which every file system accepts. */
export function fileStem(name: string): string {
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['fund'];
  return [...words.join('-')].slice(0, 50).join('');
}
