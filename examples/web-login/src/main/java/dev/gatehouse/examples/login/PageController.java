package dev.gatehouse.examples.login;

import jakarta.servlet.http.HttpSession;
import java.util.Set;
import java.util.TreeSet;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.annotation.RegisteredOAuth2AuthorizedClient;
import org.springframework.security.oauth2.core.user.OAuth2User;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.server.ResponseStatusException;

@Controller
class PageController {
    private static final int MAX_STATUS_LENGTH = 100;

    @GetMapping("/")
    String home() {
        return "home";
    }

    @GetMapping("/profile")
    String profile(Authentication user, HttpSession session, Model model) {
        model.addAttribute("name", user.getName());
        model.addAttribute("authorities", new TreeSet<>(AuthorityUtils.authorityListToSet(user.getAuthorities())));
        model.addAttribute("status", session.getAttribute("status"));
        if (user.getPrincipal() instanceof OAuth2User external) {
            model.addAttribute("email", external.getAttributes().get("email"));
        }
        return "profile";
    }

    @PostMapping("/profile")
    String saveStatus(@RequestParam(defaultValue = "") String status, HttpSession session) {
        if (status.length() > MAX_STATUS_LENGTH) {
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "A status has at most " + MAX_STATUS_LENGTH + " characters");
        }
        session.setAttribute("status", status);
        return "redirect:/profile";
    }

    @GetMapping(path = "/admin", produces = MediaType.TEXT_PLAIN_VALUE)
    @ResponseBody
    String admin() {
        return "Only administrators can read this.";
    }

    /** Shows what this app may do on the user's behalf. */
    @GetMapping("/consent")
    @ResponseBody
    Set<String> consent(@RegisteredOAuth2AuthorizedClient("sso") OAuth2AuthorizedClient client) {
        return new TreeSet<>(client.getAccessToken().getScopes());
    }
}
