package dev.gatehouse.interop.browser;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.support.ui.WebDriverWait;

/** One headless Chromium for all tests. It resolves no name but loopback, and nothing is downloaded to run it. */
final class Browser {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final int MAX_TABS = 40;
    private static final Map<Boolean, Browser> SHARED = new HashMap<>();

    final ChromeDriver driver;

    private Browser(boolean thirdPartyCookies) {
        ChromeOptions options = new ChromeOptions()
                .setBinary(program("chromium", "chromium", "chromium-browser", "google-chrome"))
                .addArguments(
                        "--headless=new",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-quic",
                        "--no-first-run",
                        "--no-proxy-server",
                        "--disable-dev-shm-usage",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost");
        // Builds of Chromium differ in their default.
        options.setExperimentalOption("prefs", Map.of("profile.cookie_controls_mode", thirdPartyCookies ? 0 : 1));
        if (System.getProperty("user.name").equals("root")) {
            // Chromium refuses to start its sandbox as root.
            options.addArguments("--no-sandbox");
        }
        ChromeDriverService service = new ChromeDriverService.Builder()
                .usingDriverExecutable(program("chromedriver", "chromedriver"))
                .usingAnyFreePort()
                .build();
        driver = new ChromeDriver(service, options);
        Runtime.getRuntime().addShutdownHook(new Thread(driver::quit));
    }

    /** The browser, with a desktop's window and an empty error log. */
    static Browser fresh() {
        return fresh(true);
    }

    /** A browser that blocks third-party cookies is a second one, since that is a setting of its profile. */
    static synchronized Browser fresh(boolean thirdPartyCookies) {
        Browser shared = SHARED.computeIfAbsent(thirdPartyCookies, Browser::new);
        shared.driver.get("about:blank");
        shared.resize(1280, 900);
        shared.errors();
        return shared;
    }

    private static File program(String property, String... names) {
        String given = System.getProperty(property);
        if (given != null) {
            return new File(given);
        }
        return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .flatMap(folder -> Stream.of(names)
                        .flatMap(name -> Stream.of(new File(folder, name), new File(folder, name + ".exe"))))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(
                        property + " is not on the PATH. Install it, or give -D" + property + "=FILE"));
    }

    void resize(int width, int height) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    }

    /** Waits for an element to be shown. */
    WebElement find(String selector) {
        return waiting(selector)
                .until(page -> all(selector).stream()
                        .filter(WebElement::isDisplayed)
                        .findFirst()
                        .orElse(null));
    }

    List<WebElement> all(String selector) {
        return driver.findElements(By.cssSelector(selector));
    }

    String value(String selector) {
        return find(selector).getDomProperty("value");
    }

    void type(String selector, String text) {
        find(selector).clear();
        find(selector).sendKeys(text);
    }

    /** Waits for an element to show a text, and returns all that it shows. */
    String awaitText(String selector, String text) {
        return waiting("'" + text + "' in " + selector)
                .until(page -> all(selector).stream()
                        .map(WebElement::getText)
                        .filter(shown -> shown.contains(text))
                        .findFirst()
                        .orElse(null));
    }

    void await(String what, BooleanSupplier condition) {
        waiting(what).until(page -> condition.getAsBoolean());
    }

    /** Runs the body of an async function in the page, and returns its result. */
    Object run(String script) {
        Map<?, ?> outcome = (Map<?, ?>)
                driver.executeAsyncScript(
                        "(async () => {" + script
                                + "})().then(value => ({value}), error => ({error: String(error?.error ?? error)})).then(arguments[0])");
        if (outcome.get("error") != null) {
            throw new IllegalStateException("The script failed: " + outcome.get("error"));
        }
        return outcome.get("value");
    }

    void press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    /** Reaches an element with the Tab key alone. */
    void tabTo(String selector) {
        WebElement target = find(selector);
        for (int i = 0; !target.equals(driver.switchTo().activeElement()); i++) {
            if (i == MAX_TABS) {
                throw new AssertionError("The Tab key does not reach " + selector);
            }
            press(Keys.TAB);
        }
    }

    /** Script errors, failed loads and breaches of the content security policy since the last call. */
    List<String> errors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .filter(entry -> entry.getLevel().equals(Level.SEVERE))
                .map(LogEntry::getMessage)
                .toList();
    }

    void savePicture(String name) throws IOException {
        Path folder = Files.createDirectories(Path.of("target", "pictures"));
        Files.write(folder.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    }

    private WebDriverWait waiting(String what) {
        WebDriverWait wait = new WebDriverWait(driver, PATIENCE, Duration.ofMillis(50));
        wait.ignoring(StaleElementReferenceException.class)
                .withMessage(() -> what + " at " + driver.getCurrentUrl() + ", which shows: "
                        + driver.findElement(By.tagName("body")).getText());
        return wait;
    }
}
