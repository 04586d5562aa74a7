package dev.gatehouse.cli.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.UnrecoverableKeyException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** Turns key stores into what a TLS server or client needs. */
final class TlsKeyStores {
    private TlsKeyStores() {}

    /** The context of a server whose key and certificate are in a PKCS #12 or JKS file. */
    static SSLContext server(Path file, String password) {
        try {
            KeyStore store = KeyStore.getInstance(file.toFile(), password.toCharArray());
            boolean hasKey = false;
            for (String alias : Collections.list(store.aliases())) {
                hasKey |= store.entryInstanceOf(alias, KeyStore.PrivateKeyEntry.class);
            }
            if (!hasKey) {
                throw new KeyStoreException("it holds no private key with a certificate");
            }
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, password.toCharArray());
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), null, null);
            return context;
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            boolean wrongPassword =
                    e instanceof UnrecoverableKeyException || e.getCause() instanceof UnrecoverableKeyException;
            String cause = wrongPassword ? "its password is not the one given by --key-store-password" : e.getMessage();
            throw new IllegalArgumentException("Cannot use " + file + " as a PKCS #12 or JKS key store: " + cause, e);
        }
    }

    /** The context of a client that trusts these certificates besides those that Java does. */
    static SSLContext trusting(List<X509Certificate> certificates) {
        try {
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init((KeyStore) null);
            List<X509Certificate> all = new ArrayList<>(certificates);
            all.addAll(List.of(((X509TrustManager) trust.getTrustManagers()[0]).getAcceptedIssuers()));
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (X509Certificate certificate : all) {
                store.setCertificateEntry("certificate-" + store.size(), certificate);
            }
            trust.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context;
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalStateException("This JVM cannot set up TLS: " + e.getMessage(), e);
        }
    }
}
