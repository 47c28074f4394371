//! A real OpenSSH server on a spare port of 127.0.0.1, with throw-away keys and a configuration of its own.

use std::{
    net::{TcpListener, TcpStream},
    process::{Child, Stdio},
};

use super::{Home, KELLER, eventually, pty::Pty};

pub struct Server {
    process: Child,
    port: u16,
}

impl Server {
    /// `more` is appended to the configuration.
    pub fn start(home: &Home, more: &str) -> Self {
        let made =
            home.shell("for key in host user; do [ -f $key.key ] || ssh-keygen -q -t ed25519 -N '' -f $key.key; done");
        assert_eq!(made.status, Some(0), "{}", made.err);
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let folder = home.path().display();
        let settings = format!(
            "ListenAddress 127.0.0.1:{port}\nHostKey {folder}/host.key\nPidFile none\nAuthorizedKeysFile {folder}/user.key.pub\n\
             StrictModes no\nUsePAM yes\nPasswordAuthentication no\nKbdInteractiveAuthentication no\nPrintMotd no\nMaxStartups 100\n\
             SetEnv KELLER={KELLER} HOME={folder} XDG_STATE_HOME={folder}/state XDG_CONFIG_HOME={folder}/config LC_ALL=C.UTF-8\n{more}"
        );
        let settings = home.write(&format!("sshd-{port}.conf"), settings);
        let process = home
            .command("/usr/sbin/sshd")
            .args(["-D", "-e", "-f"])
            .arg(settings)
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let server = Self { process, port };
        eventually("sshd starts; as root it needs the folder /run/sshd", || {
            TcpStream::connect(("127.0.0.1", port)).is_ok()
        });
        server
    }

    /// The start of a line for the shell that logs in.
    pub fn client(&self) -> String {
        let options = "-F /dev/null -i user.key -o IdentitiesOnly=yes -o BatchMode=yes -o UserKnownHostsFile=known -o StrictHostKeyChecking=accept-new -o LogLevel=ERROR";
        format!("ssh {options} -p {} 127.0.0.1", self.port)
    }

    /// Runs a line, which may have no single quote, in the folder of the test.
    pub fn log_in(&self, home: &Home, line: &str, size: (u16, u16)) -> Pty {
        Pty::start(home, &format!("exec {} -tt 'cd {}; {line}'", self.client(), home.path().display()), size)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
