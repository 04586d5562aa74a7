package dev.gatehouse.examples.posts;

import java.util.Optional;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.server.ResponseStatusException;

/** Keeps a draft to its author and the moderators. Anyone else gets the same 404 as for a draft that never was. */
@Service
@Transactional
class DraftService {
    private final DraftRepository drafts;

    DraftService(DraftRepository drafts) {
        this.drafts = drafts;
    }

    @Transactional(readOnly = true)
    DraftPage list(int page, int size, JwtAuthenticationToken caller) {
        PageRequest newestFirst = PageRequest.of(page, size, Sort.Direction.DESC, "id");
        Page<Draft> found =
                isModerator(caller) ? drafts.findAll(newestFirst) : drafts.findByAuthor(Author.of(caller), newestFirst);
        return new DraftPage(found.map(Draft::view).getContent(), page, size, found.getTotalElements());
    }

    @Transactional(readOnly = true)
    DraftView get(long id, JwtAuthenticationToken caller) {
        return find(id, caller).view();
    }

    DraftView create(NewPost text, JwtAuthenticationToken caller) {
        return drafts.save(new Draft(text.title(), text.content(), Author.of(caller)))
                .view();
    }

    DraftView update(long id, NewPost text, JwtAuthenticationToken caller) {
        Draft draft = find(id, caller);
        draft.edit(text.title(), text.content());
        return draft.view();
    }

    void delete(long id, JwtAuthenticationToken caller) {
        drafts.delete(find(id, caller));
    }

    private Draft find(long id, JwtAuthenticationToken caller) {
        Optional<Draft> draft =
                isModerator(caller) ? drafts.findById(id) : drafts.findByIdAndAuthor(id, Author.of(caller));
        return draft.orElseThrow(
                () -> new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no draft " + id + "."));
    }

    private static boolean isModerator(JwtAuthenticationToken caller) {
        return AuthorityUtils.authorityListToSet(caller.getAuthorities()).contains("ROLE_moderator");
    }
}
