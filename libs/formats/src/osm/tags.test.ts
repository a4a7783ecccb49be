import { expect, it } from 'vitest';
import { Findings } from '@modeshare/files';
import { MeasureReader } from './measures.js';
import { useOf } from './tags.js';

const tagsOf = (text: string) => new Map(text.split(', ').map((tag) => [tag.split('=')[0], tag.split('=')[1]]));

it.each([
  ['primary', 'primary both both none'],
  ['primary_link, oneway=yes', 'primary forward forward none'],
  ['living_street, oneway=-1', 'residential backward backward none'],
  ['motorway', 'motorway forward none none'],
  ['motorway_link, oneway=no', 'motorway both none none'],
  ['trunk, motorroad=yes', 'trunk both none none'],
  ['tertiary, junction=roundabout', 'tertiary forward forward none'],
  ['residential, oneway=yes, oneway:bicycle=no', 'residential forward both none'],
  ['residential, oneway=yes, cycleway=opposite', 'residential forward both none'],
  ['residential, oneway=yes, cycleway:right=opposite_lane', 'residential forward both lane'],
  ['residential, oneway=yes, cycleway:left=track, cycleway:left:oneway=-1', 'residential forward both track'],
  ['residential, oneway=yes, cycleway:left=lane', 'residential forward forward lane'],
  ['secondary, cycleway:both=separate, bicycle=use_sidepath', 'secondary both none track'],
  ['secondary, cycleway=shared_lane', 'secondary both both none'],
  ['residential, motor_vehicle:backward=no', 'residential forward both none'],
  ['residential, vehicle:forward=no, bicycle:forward=yes', 'residential backward both none'],
  ['residential, motorcar:backward=no', 'residential forward both none'],
  ['residential, access:backward=no', 'residential forward forward none'],
  ['residential, oneway:motorcar=yes', 'residential forward both none'],
  ['residential, oneway:motor_vehicle=yes', 'residential forward both none'],
  ['secondary, bicycle:forward=use_sidepath', 'secondary both backward none'],
  ['primary, oneway=yes, cycleway:right=separate, cycleway:right:oneway=no', 'primary forward forward track'],
  ['pedestrian, vehicle=destination', 'path none both none'],
  ['residential, access=destination', 'residential both both none'],
  ['residential, motor_vehicle=no', 'path none both none'],
  ['residential, vehicle=no, motorcar=yes', 'residential both none none'],
  ['primary, access=no, bus=yes, bicycle=yes', 'primary none both none'],
  ['cycleway, oneway=yes', 'path none forward none'],
  ['footway, bicycle=designated', 'path none both none'],
  ['path, surface=asphalt', 'path none both none'],
  ['track, motor_vehicle=yes', 'service both none none'],
  ['path', 'path not for cycling'],
  ['footway, access=yes', 'footway not for cycling'],
  ['pedestrian, bicycle=dismount', 'pedestrian not for cycling'],
  ['steps, bicycle=yes', 'steps not for cycling'],
  ['service, access=private', 'private or closed'],
  ['pedestrian, bicycle=yes, area=yes', 'area'],
  ['primary, oneway=reversible', 'reversible'],
  ['construction', 'highway=construction'],
])('highway=%s is %s', (tags, expected) => {
  const use = useOf(tagsOf(`highway=${tags}`));
  expect(typeof use === 'string' ? use : `${use.roadClass} ${use.driving} ${use.cycling} ${use.cycleway}`).toBe(
    expected,
  );
});

it.each([
  ['maxspeed=30 mph', { speedKph: expect.closeTo(48.28, 2) }],
  ['maxspeed=70|100', { speedKph: 70 }],
  ['maxspeed=80;50', { speedKph: 50 }],
  ['maxspeed:forward=60, maxspeed:backward=40', { speedKph: 40 }],
  ['width=7,5 m', { widthM: 7.5 }],
  [`width=16'6"`, { widthM: expect.closeTo(5.029, 3) }],
  ['width=12, width:carriageway=24 ft', { widthM: expect.closeTo(7.315, 3) }],
  ['lanes:forward=2, lanes:backward=1', { lanes: 3 }],
  ['width=0, lanes=-1, maxspeed=none, lanes:forward=2', {}],
])('measures %s', (tags, expected) => {
  expect(new MeasureReader().read(tagsOf(tags))).toStrictEqual(expected);
});

it('gives one counted warning for each kind of odd speed limit', () => {
  const reader = new MeasureReader();
  const findings = new Findings('f');
  for (const value of ['70|100', '50;80', '30 mph', 'none', 'RO:urban', 'RO:urban', '5000']) {
    reader.read(tagsOf(`maxspeed=${value}`));
  }
  reader.report(findings);
  expect(findings.notices.map(({ kind, message }) => `${kind} ${/\d+ ways?/.exec(message)}`)).toEqual([
    'maxspeed-list 2 ways',
    'maxspeed-unfixed 1 way',
    'maxspeed-implicit 2 ways',
    'maxspeed-unreadable 1 way',
  ]);
});
