# `perl marpa.pl RULES WORDS` runs Marpa::R2 on a grammar, and prints a digit for each verdict.
#
# Both files have symbols with spaces between them. A line of RULES is a head and its body, and the first head is the start
# symbol. This uses the thin interface, which leaves nearly all work to the C library, and builds no trees.
use strict;
use warnings;
use Marpa::R2;

sub read_rows {
    my ($path) = @_;
    open my $file, '<', $path or die "$path: $!";
    return [ map { [split] } <$file> ];
}

my ($rules, $words) = map { read_rows($_) } @ARGV;
my $start   = $rules->[0][0];
my $grammar = Marpa::R2::Thin::G->new({ if => 1 });
my %symbols;
for my $rule (@$rules) {
    my ($head, @body) = map { $symbols{$_} //= $grammar->symbol_new() } @$rule;
    $grammar->rule_new($head, \@body);
}
$grammar->start_symbol_set($symbols{$start});
$grammar->precompute();
$grammar->throw_set(0);

sub accepts {
    my ($word) = @_;
    my $recognizer = Marpa::R2::Thin::R->new($grammar);
    $recognizer->ruby_slippers_set(1);
    $recognizer->earley_item_warning_threshold_set(0);
    $recognizer->start_input();
    for my $letter (@$word) {
        my $terminal = $symbols{$letter} // return 0;
        return 0 if $recognizer->alternative($terminal, 1, 1) != 0;
        $recognizer->earleme_complete();
    }
    # The word is accepted if the last Earley set has a finished rule of the start symbol that began in the first.
    $recognizer->progress_report_start($recognizer->latest_earley_set());
    while (my ($rule, $dot, $origin) = $recognizer->progress_item()) {
        last if !defined $rule;
        return 1 if $dot < 0 && $origin == 0 && $rules->[$rule][0] eq $start;
    }
    return 0;
}

print map({ accepts($_) } @$words), "\n";
