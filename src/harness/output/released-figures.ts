import { textOfFile } from './folder-content.js';

/** What a figure's own file has around the drawings that it shares with the page. */
const FRAME = [
  /^<svg xmlns="http:\/\/www\.w3\.org\/2000\/svg" width="\d+" height="\d+" viewBox="[\d ]+" role="img" font-family="Helvetica, Arial, sans-serif" font-size="11" color="#1a1a1a" fill="currentColor">$/,
  /^<(\/?title|\/text|\/g|\/svg|rect width="\d+" height="\d+" fill="#fff"\/|g transform="translate\([\d. ]+\)")>$/,
  /^<text x="\d+"( y="-?\d+"| dy="\.32em")( font-size="15")?( font-weight="(bold|normal)"| fill="#444")?>$/,
];
const ENDING = '</g>\n</svg>\n';

/** The figure files beside a page that hold just what the page shows for them. */
export function embeddedFigures(folder: string, prefix: string, page: string): string[] {
  return page.split('</figure>').flatMap((text) => {
    const shown = text.slice(text.lastIndexOf('<figure'));
    const name = /<figcaption>(figures\/[\w-]+\.svg)<\/figcaption>$/.exec(shown)?.[1];
    const file = name === undefined ? undefined : textOfFile(folder, prefix + name);
    if (name === undefined || !file?.startsWith('<svg ')) return [];
    return shown.startsWith(`<figure>${file}<figcaption>`) || hasSamePanels(file, shown) ? prefix + name : [];
  });
}

/** The figure files for which a page had no room, known by their frame and the title that it gives them. */
export function linkedFigures(folder: string, prefix: string, page: string): string[] {
  const links = page.matchAll(
    /To keep this page small, “(.*?)” is only in the file (figures\/[\w-]+\.svg)\./gs,
  );
  return [...links].flatMap(([, title, name]) => {
    const file = textOfFile(folder, prefix + name) ?? '';
    const [opening] = file.split('\n', 1);
    const isOwn =
      FRAME[0].test(opening) &&
      file.startsWith(`${opening}\n<title>${title}</title>\n`) &&
      file.endsWith(ENDING);
    return isOwn ? prefix + name : [];
  });
}

/** A study's page lays out the panels itself, so the file is compared piece by piece. */
function hasSamePanels(file: string, shown: string): boolean {
  const drawings = [...shown.matchAll(/<svg viewBox=[^>]*>(.*?)<\/svg><\/div>/gs)].map(
    ([, drawing]) => drawing,
  );
  if (drawings.length === 0 || !file.endsWith(ENDING)) return false;
  let frame = file;
  for (const drawing of drawings) {
    if (!frame.includes(drawing)) return false;
    frame = frame.replace(drawing, '');
  }
  const oneLine = (text: string): string => text.replace(/\s+/g, ' ');
  const words = oneLine(shown);
  return frame
    .split(/(<[^>]*>)/)
    .map((piece) =>
      oneLine(piece)
        .trim()
        .replace(/(…|\.\.\.)$/, ''),
    )
    .every((piece) => words.includes(piece) || FRAME.some((pattern) => pattern.test(piece)));
}
