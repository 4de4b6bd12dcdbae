/** The calendar date where the user is. Sweden writes its dates as ISO does. */
export function localDate(time: Date | string = new Date()): string {
  return new Date(time).toLocaleDateString('sv-SE');
}
