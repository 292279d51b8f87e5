/** So many sites have a color that readers with color blindness can tell from the others. The rest share gray. */
export const COLORED_SITES = 6;

/** The class in styles/colors.css that gives a site's color. */
export function colorClass(site: number): string {
  return site >= 0 && site < COLORED_SITES ? `site-${site}` : "site-other";
}
