//! Fifty followers over real SSH: the time from the teacher's key until each shows the step, and their memory.

mod support;

#[cfg(not(target_os = "linux"))]
fn main() {}

#[cfg(target_os = "linux")]
fn main() {
    use std::time::{Duration, Instant};

    use support::{
        common::{Home, ssh::Server},
        milliseconds, report,
    };

    if !std::path::Path::new("/usr/sbin/sshd").exists() {
        return println!("(The classroom is skipped: there is no sshd.)");
    }
    let home = Home::new();
    let server = Server::start(&home, "");
    let mut teacher = server.log_in(&home, "exec $KELLER example:equal-counts.cfg --share class", (120, 36));
    teacher.wait_for("· 0/");
    let join = |index: usize| {
        let mut follower =
            server.log_in(&home, &format!("echo $$ > pid{index}; exec $KELLER --follow class"), (120, 36));
        follower.wait_for("equal-counts");
        follower
    };
    let mut followers = (0..50).map(join).collect::<Vec<_>>();
    let mut times = Vec::new();
    let mut bytes = 0;
    for step in 1..=20 {
        followers.iter_mut().for_each(|follower| _ = follower.drain(Duration::from_millis(5)));
        let sent = Instant::now();
        let before = followers[0].output.len();
        teacher.send("\x1b[C");
        times.extend(
            followers.iter_mut().map(|follower| follower.wait_for(&format!("form · {step}/")).written_at - sent),
        );
        followers[0].drain(Duration::from_millis(100));
        bytes = bytes.max(followers[0].output.len() - before);
    }
    times.sort();
    let median = times[times.len() / 2];
    let worst = times[times.len() - 1];
    report(
        "50 followers over SSH show a step",
        &format!("median {}, worst {}", milliseconds(median), milliseconds(worst)),
        "250 ms",
        worst.as_millis() < 250,
    );
    let memory =
        (0..50).filter_map(|index| support::peak_memory(home.read(&format!("pid{index}")).trim())).fold(0.0, f64::max);
    report("the largest of them", &format!("{memory:.1} MB"), "20 MB", memory > 0.0 && memory < 20.0);
    report("the largest of 20 steps of the log at 120×36", &format!("{bytes} bytes"), "2,000 bytes", bytes <= 2000);
}
