//! Local time, without a call into the C library for every history line.
//!
//! A time is seconds since 1970, or -1 if it is unknown. A `Clock` asks the C library about one day, and works out the
//! other times in it. It never remembers a day on which the clocks change.

use libc::{c_int, clockid_t, tm};
use std::mem::zeroed;

const DAY: i64 = 86_400;

// Declared here to take 64 bits of time everywhere. A 32-bit glibc has these names since 2.34.
unsafe extern "C" {
    #[cfg_attr(target_os = "netbsd", link_name = "__tzset50")]
    fn tzset();
    #[cfg_attr(two_time_sizes, link_name = "__localtime64_r")]
    #[cfg_attr(target_os = "netbsd", link_name = "__localtime_r50")]
    fn localtime_r(time: &i64, fields: &mut tm) -> *mut tm;
    #[cfg_attr(two_time_sizes, link_name = "__mktime64")]
    #[cfg_attr(target_os = "netbsd", link_name = "__mktime50")]
    fn mktime(fields: &mut tm) -> i64;
    #[cfg_attr(two_time_sizes, link_name = "__clock_gettime64")]
    #[cfg_attr(target_os = "netbsd", link_name = "__clock_gettime50")]
    fn clock_gettime(clock: clockid_t, seconds_and_fraction: &mut [i64; 2]) -> c_int;
}

#[cfg(not(target_os = "linux"))]
const _: () = assert!(size_of::<libc::time_t>() == 8, "this system has only 32 bits of time");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CivilTime {
    pub year: u32,
    pub month: u32,
    pub day: u32,
    pub hour: u32,
    pub minute: u32,
    pub second: u32,
}

/// Reads the clock that `time` does, so that no line seems to come from the program's future.
pub fn now() -> i64 {
    #[cfg(target_os = "linux")]
    let clock = libc::CLOCK_REALTIME_COARSE;
    #[cfg(not(target_os = "linux"))]
    let clock = libc::CLOCK_REALTIME;
    let mut now = [0; 2];
    // SAFETY: `now` has 16 bytes, which is the size of a timespec with 64 bits of time.
    if unsafe { clock_gettime(clock, &mut now) } == 0 { now[0] } else { -1 }
}

fn empty_fields() -> tm {
    // SAFETY: a tm holds only integers and a pointer that may be null, so all zeros is a valid one.
    unsafe { zeroed() }
}

fn broken_down(time: i64) -> Option<tm> {
    let mut fields = empty_fields();
    // SAFETY: localtime_r reads `time` and writes `fields`, and keeps neither reference.
    let result = unsafe { localtime_r(&time, &mut fields) };
    if result.is_null() { None } else { Some(fields) }
}

/// `mktime`, which also carries fields that are out of range.
fn assemble(civil: CivilTime) -> i64 {
    let mut fields = tm {
        tm_year: civil.year as i32 - 1900,
        tm_mon: civil.month as i32 - 1,
        tm_mday: civil.day as i32,
        tm_hour: civil.hour as i32,
        tm_min: civil.minute as i32,
        tm_sec: civil.second as i32,
        tm_isdst: -1,
        ..empty_fields()
    };
    // SAFETY: mktime takes any values in the fields of a tm, and keeps no reference to it.
    unsafe { mktime(&mut fields) }
}

/// Asks the C library for the local time. `None` if its year does not fit in four digits.
fn ask(time: i64) -> Option<CivilTime> {
    let fields = broken_down(time)?;
    Some(CivilTime {
        year: u32::try_from(fields.tm_year.checked_add(1900)?).ok().filter(|&year| year <= 9999)?,
        month: fields.tm_mon as u32 + 1,
        day: fields.tm_mday as u32,
        hour: fields.tm_hour as u32,
        minute: fields.tm_min as u32,
        second: fields.tm_sec as u32,
    })
}

impl CivilTime {
    fn midnight(self) -> Self {
        self.at_second(0)
    }

    fn at_second(self, second: i64) -> Self {
        let second = second as u32;
        Self { hour: second / 3600, minute: second / 60 % 60, second: second % 60, ..self }
    }

    fn second_of_day(self) -> i64 {
        i64::from(self.hour * 3600 + self.minute * 60 + self.second)
    }
}

/// Remembers one day. Within a day of 24 hours, local time is plain arithmetic.
pub struct Clock {
    /// The day's midnight, as local time and in seconds.
    day: Option<(CivilTime, i64)>,
}

impl Clock {
    pub fn new() -> Self {
        // localtime_r need not notice a change of TZ by itself.
        // SAFETY: tzset takes no arguments, and the C library locks the state that it changes.
        unsafe { tzset() };
        Self { day: None }
    }

    /// A clock in the time zone that the last `new` found, which opens no file to look again.
    pub fn in_known_zone() -> Self {
        Self { day: None }
    }

    /// Remembers the day of `civil`, unless the clocks change on it.
    fn learn(&mut self, civil: CivilTime, time: i64) {
        let start = time - civil.second_of_day();
        if ask(start) == Some(civil.midnight()) && ask(start + DAY - 1) == Some(civil.at_second(DAY - 1)) {
            self.day = Some((civil.midnight(), start));
        }
    }

    /// The local time, or `None` if `time` is unknown.
    pub fn local(&mut self, time: i64) -> Option<CivilTime> {
        if time < 0 {
            return None;
        }
        if let Some((midnight, start)) = self.day
            && (start..start + DAY).contains(&time)
        {
            return Some(midnight.at_second(time - start));
        }
        let civil = ask(time)?;
        self.learn(civil, time);
        Some(civil)
    }

    /// Seconds since 1970, or -1.
    #[inline]
    pub fn instant(&mut self, civil: CivilTime) -> i64 {
        if let Some((midnight, start)) = self.day {
            if midnight == civil.midnight() && civil.second_of_day() < DAY {
                return start + civil.second_of_day();
            }
            // Files run forwards, and mktime looks at the time-zone file on every call.
            let next_day = start + DAY + civil.second_of_day();
            if ask(next_day) == Some(civil) {
                self.learn(civil, next_day);
                return next_day;
            }
        }
        let time = assemble(civil).max(-1);
        self.learn(civil, time);
        time
    }
}
