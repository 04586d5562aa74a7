package dev.gatehouse.examples.posts;

import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;
import org.springframework.http.HttpStatus;
import org.springframework.orm.ObjectOptimisticLockingFailureException;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.server.ResponseStatusException;

@Service
@Transactional
class PostService {
    private final PostRepository posts;

    PostService(PostRepository posts) {
        this.posts = posts;
    }

    @Transactional(readOnly = true)
    PostPage list(int page, int size) {
        Page<Post> found = posts.findAll(PageRequest.of(page, size, Sort.Direction.DESC, "id"));
        return new PostPage(found.map(Post::view).getContent(), page, size, found.getTotalElements());
    }

    @Transactional(readOnly = true)
    PostView get(long id) {
        return find(id).view();
    }

    PostView create(NewPost post, Author author) {
        return posts.save(new Post(post.title(), post.content(), author)).view();
    }

    PostView update(long id, PostEdit edit, Author editor) {
        Post post = find(id);
        if (post.version() != edit.version()) {
            throw new ObjectOptimisticLockingFailureException(Post.class, id);
        }
        post.edit(edit.title(), edit.content(), editor);
        // The flush checks the version again in the database, and raises it for the answer.
        posts.flush();
        return post.view();
    }

    void delete(long id) {
        posts.delete(find(id));
    }

    private Post find(long id) {
        return posts.findById(id)
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no post " + id + "."));
    }
}
