package dev.gatehouse.spring.internal.autoconfigure;

import dev.gatehouse.spring.internal.config.GatehouseProperties;
import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches unless {@code gatehouse.enabled} is false. A value that is neither true nor false stops start-up. */
class OnEnabled extends SpringBootCondition {
    @Override
    public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
        boolean enabled = GatehouseProperties.isEnabledIn(context.getEnvironment());
        return new ConditionOutcome(enabled, "gatehouse.enabled is " + enabled);
    }

    static final class Not extends OnEnabled {
        @Override
        public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
            ConditionOutcome enabled = super.getMatchOutcome(context, metadata);
            return new ConditionOutcome(!enabled.isMatch(), enabled.getConditionMessage());
        }
    }
}
