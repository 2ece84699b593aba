import { expect, it } from 'vitest';
import { read, refusal } from './support.js';

/** Each case is a file's lines, joined by spaces, and the message after the file's name. */
function refuses(file, cases) {
  it.each(cases)(`refuses ${file} with %s`, (lines, message) => {
    expect(refusal(() => read(file, lines.replaceAll(' ', '\n')))).toContain(file + message);
  });
}

refuses('catch.csv', [
  ...['0x10', 'Infinity', '12abc', '1e999', 'NaN', '1_000', '-', '-999'].map((text) => [
    `year,catch 1,${text}`,
    `, line 2, column "catch": expected a number of at least 0, got "${text}".`,
  ]),
  ['year,catch 1.5,1', ', line 2, column "year": expected a year'],
  [
    'year,catch ,1',
    ', line 2, column "year": expected a year, a whole number from 0 to 9999, got a missing value',
  ],
  ['year,month,catch 1,13,1', ', line 2, column "month": expected a month, a whole number from 1 to 12'],
  ['year,catch,unit 1,1,lb', ', line 2, column "unit": expected one of "t", "kg", "numbers", got "lb".'],
  ['year,fleet,catch 1,a,1 1,,2', ', line 3, column "fleet": expected a name'],
  [
    'year,fleet,catch 1,a,1 2,a,1 1,a,1',
    ', line 4, column "catch": year 1, fleet "a" is already given on line 2',
  ],
  ['year,catch 4,1 1,1 2,1', ', line 2, column "year": the catch jumps from 2 to 4'],
  ['year,month,catch 1,,9 1,2,1', ', line 3, column "catch": year 1, month 2 overlaps line 2'],
  ['year,zone,catch 1,,9 1,n,1', ', line 3, column "catch": year 1, zone "n" overlaps line 2'],
  ['year,month,zone,catch 1,,n,9 1,2,,1', ', line 3, column "catch": year 1, month 2 overlaps line 2'],
  ['year,fleet,catch 1,a,1 1,Total,1', ', line 3, column "catch": fleet "Total" looks like a total'],
  ['year,zone,catch 1,n,1 1,all,1', ', line 3, column "catch": zone "all" looks like a total'],
  ['year,catch', ', line 1: expected rows of data below the header.'],
  ['yr,catch 1,1', ', line 1: expected a column "year"; found "yr", "catch".'],
  ['year 1', ', line 1: expected a column "catch", or a column per fleet.'],
  ['year,catch,Catch 1,1,1', ', line 1, column "Catch": appears twice'],
  ['year,fleet,catches 1,1,5', ', line 1: a table with the column "fleet" is in the long form'],
  ['year,mnth,catch 1,1,5', ', line 1, column "mnth": unknown column, close to "month".'],
  ['year,catch,units 1,5,kg', ', line 1, column "units": unknown column, close to "unit".'],
  ['year,gear,landings 1,LL,5', ', line 1, column "gear": holds text, not numbers.'],
  ['year,catches,discards 1,9,5', ', line 1, column "catches": looks like "catch" misspelt.'],
  ['year,catch_t,catch_kg 1,9,9000', ', line 1, column "catch_t": names a unit'],
  ['year,LL,PS,GrandTotal 1,2,3,5', ', line 1, column "GrandTotal": looks like a total.'],
  ['year,LL,PS,both 1,2,3,5 2,4,,4 3,1,1,2', ', line 1, column "both": is the sum of the other columns'],
  ['year,landings,cpue 1,2,3', ', line 1, column "cpue": looks like another quantity.'],
  ['year,1,2,3 1,4,5,6', ', line 1, column "1": is headed by a number'],
  [',year,LL 1.5,2000,5', ', line 1, column 1: has values but no header.'],
  ['No,year,LL 1,2000,5 2,2001,5', ', line 1, column "No": looks like row numbers.'],
]);

refuses('index.csv', [
  ['year,a,b,cv 1,2,3,0.2', ', line 1, column "cv": could belong to any of 2 indices'],
  ...['se', 'cpue_SE', 'LowerCI', 'cv1', 'effort', 'cpue_n'].map((header) => [
    `year,cpue,${header} 1,2,3`,
    `, line 1, column "${header}": looks like an error, an interval or effort.`,
  ]),
  ['year,catch,cpue 1,2,3', ', line 1, column "catch": looks like another quantity.'],
  ['year,Jan,Feb,Mar 1,2,3,4', ', line 1, column "Jan": looks like a month or quarter.'],
  ['year,index,cpue 1,2.5,3', ', line 1: a table with the column "index" is in the long form'],
  ['year,survey,value 1,a,3 2,b,4', ', line 1, column "survey": unknown column that may name indices.'],
  [
    'year,value,unit 1,3,mass 2,4,numbers',
    ', line 3, column "value": index "cpue" has another unit on line 2',
  ],
  ['year,value,cv 1,3,-1', ', line 2, column "cv": expected a number of at least 0'],
  ['year,value 1,NA', ': the index table has no usable values'],
]);

refuses('ages.csv', [
  ['year,age,n 1,1,5', ', line 1: expected a column "count"'],
  ['year,ages,count 1,1,5', ', line 1: expected a column "age"'],
  ['year,age,count 1,1.5,5', ', line 2, column "age": expected an age'],
  ['year,age,count 1,1,5 1,2,NA', ', line 3, column "count": missing in a sample that has other counts'],
  [
    'year,1,2,plus 1,1,1,1',
    ', line 1, column "plus": expected the columns "age" and "count", or a column per age',
  ],
  ['year,1+,2 1,1,1', ', line 2, column "1+": expected a plus group only as the table\'s highest class, 2.'],
  ['year,2,2+ 1,1,1', ', line 2, column "2+": year 1, age 2 is already given on line 2'],
]);

refuses('lengths.csv', [
  ['year,month,length,count 1,,10,5 1,2,20,5', ', line 3, column "count": year 1, month 2 overlaps line 2'],
]);

refuses('stock.csv', [
  ['year,catches,cpue 1,2,3', ', line 1: expected a column "catch"'],
  ['year,catch,effort 1,2,3', ', line 1: expected a column "cpue" or "index"'],
  ['year,catch,index,cpue 1,2,3,4', ', line 1: expected "cpue" or "index", not both.'],
  ['year,catch,cpue1,cpue2,cv 1,2,3,4,0.2', ', line 1, column "cv": could belong to any of 2 indices'],
]);

refuses('effort.csv', [
  ['year,effort 1,1 3,1', ', line 3, column "year": the effort jumps from 1 to 3'],
  ['year,month,effort 1,,9 1,2,1', ', line 3, column "effort": year 1, month 2 overlaps line 2'],
  ['year,LL,catch 1,2,3', ', line 1, column "catch": looks like another quantity.'],
  ['year,efort,LL 1,2,3', ', line 1, column "efort": looks like "effort" misspelt.'],
]);

const released = 'group,event,year,month,zone,fleet,length,count,months_followed a,release,1,6,n,,50,2,12';
refuses('tags.csv', [
  ['group,year,month,length,count a,1,1,50,1', ', line 1: expected a column "event"'],
  [
    'group,event,year,month,length,widht,count a,release,1,1,50,5,1',
    ', line 1, column "widht": unknown column, close to "width".',
  ],
  ...[
    ['a,recapture,1,7,n,x,50,1,', '"event": expected one of "release", "return", got "recapture".'],
    ['a,return,1,,n,x,50,1,', '"month": expected a value, got a missing value (empty).'],
    ['a,return,1,7,n,x,NA,1,', '"length": expected a value, got a missing value (NA).'],
    ['a,return,1,7,n,x,50,0.5,', '"count": expected a whole number of fish, got 0.5.'],
    ['a,return,1,7,,x,50,1,', '"zone": missing here but given on line 2'],
    ['a,return,1,7,n,,50,1, a,return,1,8,n,x,50,1,', '"fleet": missing here but given on line 4'],
    ['b,return,1,7,n,x,50,1,', '"event": group "b" has returns but no release'],
    [
      'a,release,1,7,n,,50,1,',
      '"month": group "a" is released in 1, month 6 (line 2); expected a separate group',
    ],
    [
      'a,return,1,5,n,x,50,1,',
      '"month": group "a" is released in 1, month 6 (line 2); expected no return before',
    ],
    [
      'a,return,2,6,n,x,50,1,',
      '"month": group "a" is released in 1, month 6 (line 2) and followed for 12 months',
    ],
    ['a,return,1,7,n,x,50,3,', '"count": group "a" has by now more returns than releases'],
    ['a,release,1,6,s,,50,1,24', '"months_followed": group "a" has another value on line 2'],
    [
      'a,release,1,6,n,,50,1,',
      '"count": year 1, month 6, zone "n", group "a", event "release", length 50 is already',
    ],
  ].map(([rows, message]) => [`${released} ${rows}`, `, line 3, column ${message}`]),
]);

refuses('otoliths.csv', [
  ['year,length,age,count 1,50,1,1', ', line 1: expected a column "month"'],
  ['year,month,length,age,count 1,1,50,old,1', ', line 2, column "age": expected an age, a number'],
  ['year,month,length,width,age,count 1,1,50,0,1,1', ', line 2, column "width": expected a width above 0'],
  [
    'year,month,length,age,count 1,1,50,1,1 1,1,50,1,2',
    ', line 3, column "count": year 1, month 1, age 1, length 50 is already',
  ],
  [
    'year,month,zone,length,age,count 1,1,,50,1,1 1,1,n,60,2,1',
    ', line 3, column "count": year 1, month 1, zone "n" overlaps line 2',
  ],
]);
