package dev.gatehouse.test.scanned;

import org.springframework.boot.autoconfigure.SpringBootApplication;

/** An app whose chains a slice's component scan passes over. */
@SpringBootApplication(proxyBeanMethods = false)
public class ScannedApp {}
