package dev.gatehouse.cli.internal;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. */
@Command(
        name = "gatehouse",
        description = "An OAuth 2 and OpenID Connect issuer for development. Not for production.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {"0:Done", "1:It failed, and standard error says why", "2:The command line is wrong"})
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        System.exit(commandLine(System.in, Clock.systemUTC()).execute(args));
    }

    static CommandLine commandLine(InputStream in, Clock clock) {
        return new CommandLine(new Main())
                .addSubcommand(new ServeCommand())
                .addSubcommand(new TokenCommand())
                .addSubcommand(new InspectCommand(in, clock))
                .addSubcommand(new CommandLine.HelpCommand())
                // A subject such as @alice is text, not a file of arguments.
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((mistake, args) -> explainUsage(mistake))
                .setExecutionExceptionHandler((failure, command, parsed) -> explainFailure(failure, command));
    }

    private static int explainUsage(ParameterException mistake) {
        CommandLine command = mistake.getCommandLine();
        PrintWriter err = command.getErr();
        err.println("gatehouse: " + Terminal.safe(String.valueOf(mistake.getMessage())));
        UnmatchedArgumentException.printSuggestions(mistake, err);
        if (command.getParent() == null) {
            command.usage(err);
        } else {
            err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        }
        return ExitCode.USAGE;
    }

    private static int explainFailure(Exception failure, CommandLine command) {
        boolean foreseen = failure instanceof IllegalArgumentException || failure instanceof UncheckedIOException;
        command.getErr()
                .println("gatehouse: "
                        + Terminal.safe(foreseen ? String.valueOf(failure.getMessage()) : failure.toString()));
        return ExitCode.SOFTWARE;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"gatehouse " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}
