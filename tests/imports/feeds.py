"""A small GTFS feed. Station D has two platforms; block 3 only turns there in mid-day, and rows are out of order."""

import io
import zipfile

FEED = {
    "stops": "stop_id,stop_name,parent_station\nD,Депо,\nD1,Депо,D\nD2,Депо,D\nC,Центр,\n",
    "calendar": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
    "WK,1,1,1,1,1,0,0,20300101,20301231\nSU,0,0,0,0,0,0,1,20300101,20301231\n",
    "trips": "trip_id,service_id,block_id\nb,WK,1\na,WK,1\nc,WK,2\nd,WK,3\ne,WK,3\ns,SU,1\n",
    "stop_times": """trip_id,stop_sequence,stop_id,arrival_time,departure_time
b,10,D2,24:40:00,24:41:00
a,10,C,06:00:00,06:00:00
a,2,D1,5:29:00,5:30:00
b,9,C,24:10:00,24:10:00
c,1,C,23:00:00,23:00:00
c,2,X,,
c,3,D2,23:20:00,23:20:00
d,1,C,12:00:00,12:00:00
d,2,D2,12:30:00,12:30:00
e,1,D1,12:40:00,12:40:00
e,2,C,13:10:00,13:10:00
s,1,D1,07:00:00,07:00:00
s,2,C,07:30:00,07:30:00
""",
}


def feed(folder="", encoding="utf-8", **files):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in (FEED | files).items():
            if text is not None:
                archive.writestr(f"{folder}{name}.txt", text.encode(encoding))
    return data.getvalue()
