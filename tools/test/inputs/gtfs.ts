/** The tables of a feed with one line, which runs by a headway. */
export const GTFS = {
  'stops.txt': 'stop_id,stop_lon,stop_lat\nA,0,0\nB,0.1,0\nC,0.2,0',
  'trips.txt': 'service_id,trip_id\nweek,t',
  'stop_times.txt':
    'trip_id,arrival_time,departure_time,stop_id,stop_sequence\nt,08:00:00,08:00:00,A,1\nt,,,B,2\nt,08:20:00,08:20:00,C,3',
  'frequencies.txt': 'trip_id,start_time,end_time,headway_secs\nt,08:00:00,10:00:00,600',
  'calendar.txt':
    'service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nweek,1,1,1,1,1,0,0,20250101,20250131',
  'calendar_dates.txt': 'service_id,date,exception_type\nweek,20250102,2',
};
