//! Shares jobs among threads.

use std::sync::Mutex;
#[cfg(feature = "cli")]
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Does all the jobs, on this thread and as many more as make up `threads`.
pub fn for_each<T: Send>(jobs: Vec<T>, threads: usize, work: impl Fn(T) + Sync) {
    let helpers = threads.min(jobs.len()).saturating_sub(1);
    if helpers == 0 {
        return jobs.into_iter().for_each(work);
    }
    let jobs = Mutex::new(jobs.into_iter());
    let next_job = || jobs.lock().ok()?.next();
    let worker = || {
        while let Some(job) = next_job() {
            work(job);
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..helpers {
            // If no thread can be started, this one does the work.
            let _ = std::thread::Builder::new().spawn_scoped(scope, worker);
        }
        worker();
    });
}

/// How many cores the process may use.
#[cfg(feature = "cli")]
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Threads that only read a flag do not slow each other down, so it is written only once.
#[cfg(feature = "cli")]
pub fn raise(flag: &AtomicBool) {
    if !flag.load(Relaxed) {
        flag.store(true, Relaxed);
    }
}
