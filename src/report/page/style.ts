/** What the study report adds to the style of every page. A choice hides things on screen only. */
export const STUDY_STYLE = `
li { margin: 0.35em 0; }
summary { cursor: pointer; overflow-wrap: anywhere; }
section { scroll-margin-top: 4.5em; }
.note, .legend, .panel p { font-size: 13px; }
.note { color: #444; }
#choices:not([hidden]) { display: flex; }
#choices { position: sticky; top: 0; z-index: 1; flex-wrap: wrap; gap: 0.3em 1em; align-items: end; margin-top: 1em; padding: 0.4em 0.8em; background: #eef1f4; border-bottom: 1px solid #999; }
#choices label { display: block; font-size: 13px; font-weight: 600; }
#choices select, #choices button { font: inherit; max-width: min(24em, 80vw); }
figure h3 { margin: 0; font-size: 15px; overflow-wrap: anywhere; }
figure .note { margin: 0.2em 0; max-width: none; }
.legend span { display: inline-block; margin-right: 1.2em; overflow-wrap: anywhere; }
.legend svg { vertical-align: middle; margin-right: 0.3em; }
.panels { display: grid; grid-template-columns: repeat(var(--columns), minmax(0, 1fr)); align-items: end; }
.columns-2 { --columns: 2; }
.columns-3 { --columns: 3; }
.columns-4 { --columns: 4; }
.panel { break-inside: avoid; }
.panel p { margin: 0.6em 0 0 1em; line-height: 1.25; }
.panel svg { display: block; width: 100%; font: 11px Helvetica, Arial, sans-serif; }
.on-paper, .nothing { display: none; }
@media screen {
  .unchosen, .empty:not(section), section.empty > :not(h2, .nothing) { display: none; }
  section.empty > .nothing { display: block; }
  .one-procedure .spread { display: inline; }
  .one-cell .panels:has(> [data-cell]), .one-procedure .panels:has(> [data-procedure]) { grid-template-columns: minmax(0, 560px); }
  .one-cell .columns-4 > [data-cell] svg, .one-procedure .columns-4 > [data-procedure] svg { font-size: 6.5px; }
  .one-cell .columns-3 > [data-cell] svg, .one-procedure .columns-3 > [data-procedure] svg { font-size: 8.5px; }
}
@media screen and (max-width: 760px) {
  .columns-2 { --columns: 1; }
  .columns-3, .columns-4 { --columns: 2; }
}
@page { margin: 14mm 12mm; }
@media print {
  body { font-size: 13px; margin: 0; padding: 0; print-color-adjust: exact; }
  #choices:not([hidden]), details:not([open]) { display: none; }
  .on-paper { display: block; }
  .table { overflow: visible; }
  table, .note, .legend { font-size: 10px; }
  .panel p { font-size: 9px; margin-top: 0.2em; line-height: 1.1; }
  th, td { padding: 1px 4px; }
  td:not(.number) { white-space: normal; }
  pre { white-space: pre-wrap; overflow-wrap: anywhere; }
  figure { margin: 1em 0; }
  figure header, summary, h2 + p { break-inside: avoid; break-after: avoid; }
  .columns-2 .panel svg, .columns-3 .panel svg { font-size: 13px; }
}
`;
