package dev.gatehouse.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringWriter;
import java.net.URI;
import java.util.concurrent.CountDownLatch;

/** The serve command, running in a thread of this process. */
final class Serving {
    private final CountDownLatch started = new CountDownLatch(1);
    private final Thread thread;
    final StringWriter err = new StringWriter();
    final StringWriter out = new StringWriter() {
        @Override
        public void flush() {
            if (toString().contains("Ready.")) {
                started.countDown();
            }
        }
    };

    Serving(String... args) throws InterruptedException {
        thread = new Thread(() -> {
            out.write(Run.writingTo(out, err, new byte[0], args).err());
            started.countDown();
        });
        thread.start();
        started.await();
        assertThat(out.toString()).contains("Ready.");
    }

    String url() {
        return out.toString().replaceFirst("(?s).*?Console +(\\S+)/\\s.*", "$1");
    }

    String port() {
        return String.valueOf(URI.create(url()).getPort());
    }

    void stop() throws InterruptedException {
        thread.interrupt();
        thread.join();
    }
}
