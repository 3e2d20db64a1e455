//! Shares jobs among threads.

#[cfg(feature = "cli")]
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// A pool of worker threads. They start when they are first needed. With fewer than two, or if they cannot be started,
/// the caller does the work.
#[derive(Default)]
pub struct Pool {
    pub threads: usize,
    started: OnceLock<Option<ThreadPool>>,
}

impl Pool {
    pub fn new(threads: usize) -> Self {
        Self {
            threads,
            started: OnceLock::new(),
        }
    }

    fn start(&self) -> Option<&ThreadPool> {
        if self.threads < 2 {
            return None;
        }
        let build = || {
            ThreadPoolBuilder::new()
                .num_threads(self.threads)
                .build()
                .ok()
        };
        self.started.get_or_init(build).as_ref()
    }

    /// Does a job in the background. Jobs begin in the order in which they were given.
    pub fn spawn(&self, job: impl FnOnce() + Send + 'static) {
        match self.start() {
            Some(pool) => pool.spawn_fifo(job),
            None => job(),
        }
    }

    /// Does all the jobs, with this thread as one of those that work.
    pub fn for_each<T: Send>(&self, jobs: Vec<T>, work: impl Fn(T) + Sync) {
        let helpers = self.threads.min(jobs.len()).saturating_sub(1);
        let Some(pool) = (helpers > 0).then(|| self.start()).flatten() else {
            return jobs.into_iter().for_each(work);
        };
        let jobs = Mutex::new(jobs.into_iter());
        let next_job = || jobs.lock().ok()?.next();
        let worker = || {
            while let Some(job) = next_job() {
                work(job);
            }
        };
        pool.in_place_scope(|scope| {
            for _ in 0..helpers {
                scope.spawn(|_| worker());
            }
            worker();
        });
    }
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
