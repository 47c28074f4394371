//! The real explorer in a pseudo-terminal of 120×36: the time from sending a key until its frame has arrived.

mod support;

#[cfg(not(unix))]
fn main() {}

#[cfg(unix)]
fn main() {
    unix::main();
}

#[cfg(unix)]
mod unix {
    use std::time::{Duration, Instant};

    use crate::support::{
        self, Random,
        common::{Home, pty::Pty},
        milliseconds, report,
    };

    const QUIET: Duration = Duration::from_millis(250);
    const MILLISECOND: Duration = Duration::from_millis(1);
    const FRAME: Duration = Duration::from_millis(16);
    const ROUNDS: usize = 20;

    /// The 50 rules of a small programming language.
    const LANGUAGE: &str = "\
        Program -> Stmt Program | ε
        Stmt -> Place '=' Expr ';' | if ( Expr ) Block Else | while ( Expr ) Block | Type id ';' | return Expr ';'
        Stmt -> break ';' | print ( Args ) ';' | Block | Call ';' | do Block while ( Expr ) ';'
        Block -> '{' Program '}'
        Else -> else Block | ε
        Type -> int | bool | Type '[' ']'
        Place -> id | Place '[' Expr ']' | Place '.' id
        Call -> id ( Args )
        Args -> List | ε
        List -> Expr | List ',' Expr
        Expr -> Expr or And | And
        And -> And and Test | Test
        Test -> Sum '<' Sum | Sum '==' Sum | Sum '>' Sum | Sum
        Sum -> Sum + Term | Sum - Term | Term
        Term -> Term * Unary | Term / Unary | Unary
        Unary -> - Unary | not Unary | Atom
        Atom -> Place | Call | num | true | false | ( Expr ) | text";

    fn start(home: &Home, arguments: &str) -> Pty {
        let mut pty = Pty::start(home, &format!("exec \"$KELLER\" {arguments}"), (120, 36));
        pty.wait_for("course:").drain(2 * QUIET);
        pty
    }

    fn summarise(work: &str, mut times: Vec<Duration>, target: Duration) {
        times.sort();
        let median = times[times.len() / 2];
        let worst = times[times.len() - 1];
        report(
            work,
            &format!("median {}, worst {}", milliseconds(median), milliseconds(worst)),
            &format!("{} ms", target.as_millis()),
            median < target,
        );
    }

    fn settled(work: &str, pty: &mut Pty, keys: [&str; 2]) {
        settled_within(work, pty, keys, FRAME);
    }

    /// Until the last frame that each key causes, when all panes are up to date.
    fn settled_within(work: &str, pty: &mut Pty, keys: [&str; 2], target: Duration) {
        let begun = Instant::now();
        let time = |key: &&str| {
            let sent = Instant::now();
            assert!(pty.send(key).drain(QUIET) > 0 && !pty.screen().contains("✗ line"), "{work}:\n{}", pty.screen());
            pty.written_at - sent
        };
        summarise(
            work,
            keys.iter().cycle().take(ROUNDS).take_while(|_| begun.elapsed().as_secs() < 10).map(time).collect(),
            target,
        );
    }

    /// What each pane but the stepper says, row by row. The description of the language is left out, since no frame waits
    /// for that, and so are the blank rows, of which it takes one.
    fn without_stepper(pty: &Pty) -> Vec<Vec<String>> {
        let screen = pty.screen();
        let (upper, lower) = screen.split_once(" 3 CYK").unwrap_or((&screen, ""));
        let says_something = |text: &&str| text.contains(char::is_alphanumeric) && !text.contains(" L = ");
        // The sides of a pane are thick while it has the focus, which the editor has.
        let editor = upper.lines().filter_map(|row| row.split('┃').nth(1)).filter(says_something);
        let log = upper.lines().filter_map(|row| row.split('┃').nth(2));
        let table = lower.lines().filter_map(|row| Some(row.split_once("││")?.0));
        vec![editor.map(String::from).collect(), log.map(String::from).collect(), table.map(String::from).collect()]
    }

    /// Until the other panes look as they have ended up before, after the same key.
    fn first_three_panes(work: &str, pty: &mut Pty, keys: [&str; 2]) {
        let finished = keys.map(|key| {
            pty.send(key).drain(QUIET);
            without_stepper(pty)
        });
        assert!(
            finished[0] != finished[1] && finished.iter().flatten().all(|pane| pane.len() > 10),
            "{}",
            pty.screen()
        );
        let time = |round: usize| {
            let sent = Instant::now();
            let has_finished = |pty: &Pty| without_stepper(pty) == finished[round % 2];
            let time = pty.send(keys[round % 2]).wait_until(work, has_finished).written_at - sent;
            pty.drain(QUIET);
            time
        };
        summarise(work, (0..ROUNDS).map(time).collect(), FRAME);
    }

    /// Until each typed letter is on the screen, with the work for the earlier ones still going on.
    fn echoed(work: &str, pty: &mut Pty) {
        let time = |count: usize| {
            pty.drain(Duration::from_millis(20));
            let sent = Instant::now();
            pty.send("q").wait_for(&format!("z{}", "q".repeat(count))).written_at - sent
        };
        summarise(work, (1..=ROUNDS).map(time).collect(), FRAME);
    }

    pub fn main() {
        let home = Home::new();
        let first_frame = |_| {
            let begun = Instant::now();
            Pty::start(&home, "exec \"$KELLER\"", (120, 36)).wait_for("course:").written_at - begun
        };
        summarise(
            "first frame, from starting the process",
            (0..ROUNDS).map(first_frame).collect(),
            Duration::from_millis(50),
        );

        home.write("language.cfg", LANGUAGE);
        assert_eq!(home.json(&["show", "language.cfg"])["rules"].as_array().unwrap().len(), 50);
        let program = "while ( id < num ) { id [ id ] = id * ( id + num ) ; print ( id ) ; } ".repeat(8);
        let mut pty = start(&home, &format!("language.cfg '{program}'"));
        pty.wait_for("✓ accepted").send("e").drain(QUIET);
        settled("50 rules, a word of 208: a key in the grammar, all panes", &mut pty, ["s", "\x7f"]);
        pty.send("\x1b").drain(QUIET);
        pty.send("w").drain(QUIET);
        settled("50 rules, a word of 208: a key in the word, all panes", &mut pty, ["\x7f\x7f", "} "]);

        home.write("dfa.fa", Random(1).dfa(12) + "q3, c -> q");
        let mut pty = start(&home, "dfa.fa abba");
        pty.send("e").drain(QUIET);
        settled("a random DFA of 12 states: a key in its text, all panes with the diagram", &mut pty, ["7", "\x7f"]);

        let mut random = Random(5);
        home.write("ambiguous.cfg", random.ambiguous_grammar());
        let mut pty = start(&home, &format!("ambiguous.cfg {}", random.word(&["a", "b"], 200)));
        pty.send("e").drain(4 * QUIET);
        let keys = ["b", "\x7f"];
        settled_within("50 random, highly ambiguous rules, a word of 200: all panes", &mut pty, keys, 50 * MILLISECOND);
        first_three_panes("The same: the first three panes", &mut pty, keys);

        let mut pty = start(&home, &format!("ambiguous.cfg {}", random.word(&["a", "b"], 5000)));
        echoed("echo, while a word of 5,000 keeps all workers busy", pty.send("e z"));
        if let Some(folder) = support::atis() {
            let mut pty =
                start(&home, &format!("'{}' 'show me flights to boston .'", folder.join("atis.cfg").display()));
            echoed("echo, with ATIS in the editor", pty.send("e\rSIGMA -> z"));
        }

        // A folder without the unsaved texts of the explorers above.
        let home = Home::new();
        let nullable: String = (0..17).map(|index| format!("A{index} -> a | ε\n")).collect();
        home.write(
            "long.cfg",
            format!("S -> {}\n{nullable}", (0..17).map(|index| format!("A{index} ")).collect::<String>()),
        );
        let mut pty = start(&home, "long.cfg");
        pty.send("z:remove-epsilon\r")
            .wait_for("0/131")
            .send("\x1b[F")
            .wait_for("Done")
            .send(&"\x1b[D".repeat(100))
            .drain(8 * QUIET);
        settled("a step in a log of 131,000 steps", &mut pty, ["\x1b[D"; 2]);

        let mut pty = start(&home, &format!("example:cyk.cfg {}", random.word(&["a", "b"], 5000)));
        pty.send("z").wait_for("cell 12502500/").drain(8 * QUIET);
        settled("a step in the table of 5,000 symbols", &mut pty, ["\x1b[D"; 2]);
        let mut pty = Pty::start(
            &home,
            &format!("exec \"$KELLER\" example:cyk.cfg {}", random.word(&["a", "b"], 5000)),
            (80, 24),
        );
        pty.wait_for("cell 12502500/").drain(8 * QUIET);
        if let Some(memory) = support::peak_memory(&pty.child.process_id().unwrap().to_string()) {
            report("the explorer with that table, at 80×24", &format!("{memory:.0} MB"), "100 MB", memory < 100.0);
        }
    }
}
